"""What the form is told of a budget that is incomplete or wrong."""

import re

import pytest

from gumcore import files
from gumcore.web.edits import Draft
from gumcore.web.runs import _attempted
from gumcore.web.tasks import TASKS

HEAD = "gumcore: 1\nmodel: y = x + z\n"
GOOD = "{value: 1 mm, u: 1 µm}"


@pytest.fixture(autouse=True)
def _in_a_folder(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    with files.confined_to(tmp_path):
        yield


def outcome_of(text, **options):
    draft = Draft(path="b.yaml", text=text, options={"trials": "1000", **options})
    return _attempted(TASKS["budget"], draft, lambda *_: None)[0]


def with_x(entry, rest=""):
    return f"{HEAD}inputs:\n  z: {GOOD}\n  x: {{{entry}}}\n{rest}"


def places(outcome):
    return [problem["keys"] for problem in outcome["problems"]]


@pytest.mark.parametrize(
    ("text", "line"),
    [
        (HEAD, "value and uncertainty of x and z"),
        (f"{HEAD}inputs: {{x: {{value: 1 mm}}}}", "value and uncertainty of z; uncertainty of x"),
        (with_x("u: 1 mm"), "value of x"),
        (with_x("half_width: null"), "value and half-width of x"),
        (with_x("value: 0, half_width: 1 mm"), "distribution of x"),
        (with_x("value: 0, expanded: 1 mm"), "k of x"),
        (with_x("value: 0, u: 1 mm, distribution: t"), "ν of x"),
        (with_x("readings: [1 mm]"), "more readings of x"),
        (with_x("limits: [1 mm]"), "more limits of x"),
        (with_x("value: 0, components: [{name: drift}]"), "uncertainty of x (drift)"),
        (with_x("value: = L, u: 1 mm", "parameters: {L: null}"), "value of L"),
        (with_x(GOOD[1:-1], "correlations: [{between: [x, z], r: null}]"), "r of correlation 1"),
    ],
)
def test_what_is_not_filled_in_yet_is_no_error(text, line):
    outcome = outcome_of(text)
    assert (outcome["problems"], outcome["advice"]) == ([], f"Still to fill in: {line}.")
    assert "run" not in outcome


def test_all_errors_come_at_once_and_none_that_follows_from_another():
    outcome = outcome_of("""
gumcore: 1
model: [p = a + b, q = c + t, r = p + q, s = (c, v = s + c, w = c*e]
parameters: {L: 1 furlongz, M: = 2*L}
inputs:
  a: {value: one, u: two, dof: -1}
  b: {value: = M, u: 1 mm}
  c: {value: 1 mm, u: 1 µm}
  t: {value: 1 s, u: 1 ms}
  e: {value: 1 mm, components: [{name: i, u: 1 kg}, {name: j, u: 3 µm}, {name: k, u: -1 mm}]}
correlations: [{between: [a, c], r: 0.5}, {between: [c, t], r: 2}]
outputs: {r: {unit: kg}, v: {unit: mmm}}
coverage: {k: 100}
""")
    assert set(places(outcome)) == {
        ("model", 1),
        ("model", 3),
        ("parameters", "L"),
        ("inputs", "a", "value"),
        ("inputs", "a", "u"),
        ("inputs", "a", "dof"),
        ("inputs", "e", "components", 0, "u"),
        ("inputs", "e", "components", 2, "u"),
        ("correlations", 1),
        ("outputs", "v", "unit"),
        ("coverage",),
    }
    assert not outcome["gaps"]
    assert {entry["keys"][1:]: entry["u"] for entry in outcome["entries"]} == {
        ("c",): "1.0 µm",
        ("t",): "1.0 ms",
        ("e", "components", 1): "3.0 µm",
    }


WRONG_ENTRIES = """
value: 1 mm, u: 1 kg
value: 1 mm, u: -1 mm
value: 1 mm, u: [[1]]
value: 1 mm, u: 1 mm, dof: 0
value: 1 mm, u: 1 mm, dof: 3, reliability: 0.1
value: 1 mm, u: 1 mm, reliability: 7
value: 1 mm, u: 1 mm, k: 2
value: 1 mm, u: 1 mm, unit: blob
value: 1 mm, u: 1 mm, kind: difference
value: 1 mm, u: 1 mm, relative: true
value: 1 mm, u: 1 % + 1 mm, relative: true
value: 1 mm, u: 2 mm, distribution: exponential
value: 1 mm, u: 1 mm, distribution: t, dof: 0.2
value: 1 mm, u: 1 mm, distribution: trapezoidal, beta: 3
value: 1 mm, u: 1 mm, beta: 0.3
value: 1 mm, u: 1e-6 z
value: 1 ppm, u: 1 %
value: 0 mm, u: 1 %
value: 20 °C, u: 1 %
value: 20 °C, u: 5 K, distribution: gamma
value: = z, u: 1 mm
value: = Q, u: 1 mm
value: 1 ± 2 mm, u: 1 mm
value: 1 ± 2 mm, half_width: 1 mm, distribution: rectangular
value: 1 ± 2 mm, distribution: rectangular
value: [1 mm, 2 mm], u: [1 mm, 2 mm, 3 mm]
value: 1 mm, u: 1 mm, size: many
value: 1 mm, u: 1 mm, size: 0
value: 1 mm, half_width: wide, distribution: rectangular
value: 1 mm, half_width: 1 mm, distribution: normal
value: 1 mm, half_width: 1 mm, distribution: curvilinear, limit_tolerance: 2 mm
value: 1 mm, half_width: 1 mm, distribution: rectangular, limit_tolerance: 2 mm
value: 1 mm, expanded: 1 mm, k: 0
value: 1 mm, expanded: 1 mm, k: 2, p: 0.9
value: 1 mm, expanded: 1 mm, p: 95
value: 1 mm, expanded: 1 mm, p: 0.9, distribution: rectangular
value: 1 mm, expanded: 1 mm (k = 3), k: 2
value: 1 mm, resolution: 1 mm, distribution: normal
value: 1 mm, limits: [2 mm, 3 mm], distribution: rectangular
limits: [3 mm, 2 mm], distribution: rectangular
limits: [1 mm, 2 mm, 3 mm], distribution: rectangular
limits: 1 mm, distribution: rectangular
value: 5 mm, readings: [1 mm, 2 mm]
readings: [1 mm, 2 kg]
readings: [1 mm, 2]
readings: [1 mm, two]
readings: [1 mm, 2 mm], dof: 9
readings: [1 mm, 2 mm], distribution: rectangular
batches: 1 2 3
batches: [[1, 2]], unit: mm
batches: [[1], [2]], unit: mm
from: {budget: none.yaml}
from: {budget: b.yaml}
value: 1 mm, components: [{name: a, u: 1 mm}, {name: a, u: 1 mm}]
value: 1 mm, components: [{name: a, readings: [1, 2]}]
value: 20 °C, components: [{name: a, value: 20 °C, u: 1 K}]
""".strip().split("\n")
WRONG_ELSEWHERE = """
parameters: {L: 1 ± 2 mm}
parameters: {L: = z}
parameters: {L: long}
parameters: {y: 1 mm}
correlations: [{between: [x], r: 0.5}]
correlations: [{between: [x, w], r: 0.5}]
correlations: [{between: [x, x], r: 0.5}]
correlations: [{between: [x, z], r: 5}]
correlations: [{between: [x, z], r: 0.5}, {between: [x, z], r: 0.2}]
outputs: {y: {unit: kg}}
outputs: {w: {unit: mm}}
outputs: {y: {tolerance: {mpe: -1 mm}}}
outputs: {y: {tolerance: {mpe: 1 kg}}}
outputs: {y: {tolerance: {mpe: 1 mm, upper: 2 mm}}}
outputs: {y: {tolerance: {lower: 2 mm, upper: 1 mm}}}
outputs: {y: {tolerance: {mpe: 1 mm, guard_band: 1 mm}}}
outputs: {y: {tolerance: {mpe: 1 mm, probability: 0.9}}}
coverage: {k: 2, p: 0.9}
coverage: {k: 95}
coverage: {p: 2}
""".strip().split("\n")
WRONG_MODELS = ["x + z", "y = x z", "y = x + 1", "y = y + x + z", "y = sine(x) + z", "x = z"]
OF_YAML = re.compile(
    r"""half_width|limit_tolerance|guard_band|\bkeys?\b|"\w+:|[{}]|\bline\ \d|--\w|yaml:|mapping|\bdof\b|parameter|\binput\ "
        |"(?:u|k|p|value|unit|expanded|limits|readings|batches|distribution|relative|kind|beta
            |reliability|from|size|between|coverage|mpe|rule|lower|upper|tolerance|components)"
    """,
    re.VERBOSE,
)


def test_no_message_speaks_yaml():
    texts = [with_x(entry) for entry in WRONG_ENTRIES]
    texts += [with_x(GOOD[1:-1], rest) for rest in WRONG_ELSEWHERE]
    texts += [with_x(GOOD[1:-1]).replace("y = x + z", model) for model in WRONG_MODELS]
    outcomes = {text: outcome_of(text) for text in texts}
    assert [text for text, outcome in outcomes.items() if not outcome.get("problems")] == []
    said = [f"{p['subject']}: {p['message']}" for o in outcomes.values() for p in o["problems"]]
    assert [message for message in said if OF_YAML.search(message)] == []


def test_the_rows_keep_their_u_while_a_sweep_lacks_its_range():
    outcome = outcome_of(with_x(GOOD[1:-1], "parameters: {L: 1 mm}"), **{"for": "over"})
    assert "run" not in outcome
    assert [entry["u"] for entry in outcome["entries"]] == ["1.0 µm", "1.0 µm"]


def test_a_persons_text_stays_as_it_is_though_it_looks_like_a_key():
    (problem,) = outcome_of(with_x("value: half_width, u: 1 mm"))["problems"]
    assert (problem["subject"], '"half_width"' in problem["message"]) == ("Row x, value", True)


def test_the_text_view_keeps_the_words_of_the_file():
    problem = outcome_of(with_x("value: 0, half_width: 1 mm"), view="text")["problem"]
    assert (problem["line"], '"distribution: rectangular"' in problem["message"]) == (5, True)
