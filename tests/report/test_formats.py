import base64
import csv
import hashlib
import importlib.util
import io
import json
import math
import re
import zipfile
from xml.etree import ElementTree

import matplotlib.figure
import pytest

import gumcore
from tests.auditing.helpers import saved
from tests.helpers import BUDGETS, COMPARISONS, by_both, by_gum, call_command, text_of, write
from tests.report.helpers import TEXT_FORMATS, Page, words_of, written

END_GAUGE = BUDGETS / "standards/gum-h1-end-gauge.yaml"
HOSTILE = r'=1+1 <b>x</b> #panic("y") $\oops$ *z* [a](b) | & \input{c} % -1.5e-6 u_c'


@pytest.fixture(scope="module")
def end_gauge():
    return gumcore.evaluate(gumcore.load(END_GAUGE), trials=200_000, seed=77)


@pytest.mark.parametrize("suffix", TEXT_FORMATS)
def test_a_budget_reads_back_with_the_figures_of_the_gum(tmp_path, end_gauge, suffix):
    text = words_of(written(end_gauge, tmp_path, suffix))
    assert re.search(r"k ?= 2.92", text)  # GUM H.1.6
    assert re.search(r"Combined standard uncertainty u ?_?c (32|31\.6\d+) ", text)
    assert "200000 trials, seed 77" in text
    assert f"gumcore {gumcore.__version__}" in text
    assert hashlib.sha256(END_GAUGE.read_bytes()).hexdigest() in text


@pytest.fixture(scope="module")
def hostile():
    """A budget with markup, and with characters that no format allows, wherever a user can write."""
    text = json.dumps(f"{HOSTILE} \uffff\ufdd3\x01")
    report = ", ".join(
        f"{key}: {text}" for key in ("laboratory", "author", "date", "number", "notice")
    )
    more = f"title: {text}\ndescription: {text}\nreport: {{{report}}}\noutputs: {{y: {{description: {text}}}}}"
    inputs = {
        "ϑ_ä": f"value: 1, u: 0.1, description: {text}, group: {text}",
        "温度": f"components: [{{name: {text}, readings: [1, 2, 4, 5]}}]",
    }
    return by_both("y = ϑ_ä^2*温度", more, trials=10**4, **inputs)


@pytest.mark.parametrize("suffix", ["html", "pdf", "docx", "xlsx", "md", "csv"])
def test_a_users_text_stays_text(tmp_path, hostile, suffix):
    text = words_of(written(hostile, tmp_path, suffix, decimal_comma=True))
    assert "".join(text.split()).count("".join(HOSTILE.split())) >= 9
    assert not re.search("[\uffff\ufdd0-\ufdd3\x01]", text)


def test_nothing_in_a_text_becomes_markup(tmp_path, hostile):
    tags = Page(written(hostile, tmp_path, "html").read_text("utf-8")).tags
    assert "b" not in {tag for tag, _ in tags}
    assert not re.search(
        r"(?<!\\)(<b>|\[a\]|\*z|\$)", written(hostile, tmp_path, "md").read_text("utf-8")
    )
    rows = csv.reader(io.StringIO(written(hostile, tmp_path, "csv").read_text("utf-8-sig")))
    assert not [cell for row in rows for cell in row if re.match(r"[=+@]|-.*\+", cell)]
    assert b"oops" in written(hostile, tmp_path, "svg").read_bytes()
    word = zipfile.ZipFile(written(hostile, tmp_path, "docx")).read("word/document.xml").decode()
    fields = re.findall("<w:instrText[^>]*> (\\w+)", word)
    assert set(fields) <= {"SEQ", "REF"}


def test_latex_gets_no_command_and_no_letter_that_it_lacks(tmp_path, hostile):
    latex = written(hostile, tmp_path, "tex").read_text("utf-8").split("\n", 2)[2]
    assert not re.search(r"\\input|\\oops|(?<!\\)[%#]", latex)
    assert r"\vartheta" in latex
    assert max(latex) < "\u0180"


def test_html_has_typeset_equations_and_needs_no_network(tmp_path):
    inputs = {"a_1": "value: 4, u: 0.1", "b": "value: 2, u: 0.1"}
    result = by_both("y = -sqrt(a_1)/(b + 1)^2 - (b - 1)", trials=10**4, **inputs)
    text = written(result, tmp_path, "html").read_text("utf-8")
    model = ElementTree.fromstring(re.search("<math.*?</math>", text)[0])
    assert ["".join(part.itertext()) for part in model.find(".//mfrac")] == ["a1", "(b+1)2"]
    assert "".join(model.itertext()) == "y=−a1(b+1)2−(b−1)"
    sources = [
        value
        for _, attributes in Page(text).tags
        for name, value in attributes.items()
        if name in ("src", "href") and not value.startswith("#")
    ]
    assert len(sources) == 2
    for source in sources:
        kind, _, content = source.partition(",")
        assert kind == "data:image/svg+xml;base64"
        assert ElementTree.fromstring(base64.b64decode(content)).tag.endswith("svg")


def test_plots_are_figures_whose_curves_are_the_results():
    plots = gumcore.plots(by_both("y = a + b", a="value: 5, u: 3", b="value: 0, u: 4"))
    assert all(isinstance(figure, matplotlib.figure.Figure) for figure in plots.values())
    assert [bar.get_width() for bar in plots["y: contributions"].axes[0].patches] == [4, 3]
    axes = plots["y: density"].axes[0]
    peak = 1 / (5 * math.sqrt(2 * math.pi))
    assert axes.lines[0].get_ydata().max() == pytest.approx(peak, rel=1e-3)
    assert axes.patches[0].get_data().values.max() == pytest.approx(peak, rel=0.05)


def test_a_large_comparison_has_all_its_plots():
    plots = gumcore.plots(gumcore.compare(COMPARISONS / "euromet-l-k1-steel.yaml"))
    assert {"100 mm: results", "100 mm: drift", "En", "equivalence"} <= plots.keys()
    assert len(plots["En"].axes[0].texts) == 160
    assert len(plots["equivalence"].axes) == 16


def test_a_claim_and_a_sweep_give_images(tmp_path):
    scale = gumcore.load(BUDGETS / "line-scale.yaml")
    claim = gumcore.cmc(scale, over="L=1 mm..1 m", monte_carlo=False)
    sweep = gumcore.sweep(scale, "L", "1 mm..1 m", monte_carlo=False)
    for result in (claim, sweep):
        assert written(result, tmp_path, "png").read_bytes().startswith(b"\x89PNG")
    assert "Q[0.87 µm, 0.69 × 10⁻⁶ L]" in words_of(written(claim, tmp_path, "pdf"))


def test_the_ticks_of_a_plot_need_no_offset():
    results = [
        {"lab": lab, "value": 1000.00012 + i * 1e-5, "u": 1e-5} for i, lab in enumerate("ABC")
    ]
    figure = gumcore.plots(gumcore.compare(results))["results"]
    figure.draw_without_rendering()
    assert "1000.00012" in [tick.get_text() for tick in figure.axes[0].get_yticklabels()]


def test_a_report_says_what_its_inputs_are_and_where_they_come_from(tmp_path):
    write(
        tmp_path,
        sub=text_of("q = 3*s", s="value: 1, u: 0.1"),
        top=text_of(
            "y = a + b",
            "description: At 20 °C.",
            a="from: {budget: sub.yaml}",
            b="value: 0, u: 1, description: Wear",
        ),
    )
    result = gumcore.evaluate(gumcore.load(tmp_path / "top.yaml"), monte_carlo=False)
    text = words_of(written(result, tmp_path, "md"))
    digest = hashlib.sha256((tmp_path / "sub.yaml").read_bytes()).hexdigest()
    assert all(words in text for words in ("At 20 °C.", "b Wear", "q = 3*s", digest))


def test_a_long_term_stays_on_the_page(tmp_path):
    inputs = {f"quantity_{i}": "value: 1, u: 0.1" for i in range(20)}
    result = by_gum(f"y = sqrt({' + '.join(inputs)})", **inputs)
    assert len(re.findall("<math", written(result, tmp_path, "html").read_text("utf-8"))) > 20


def test_a_notebook_shows_tables(end_gauge):
    tags = {tag for tag, _ in Page(end_gauge._repr_html_()).tags}
    assert "table" in tags
    assert not tags & {"html", "img"}


def test_a_report_never_replaces_an_input(tmp_path):
    table = saved(tmp_path, "lab,value,u\nA,1,1\nB,2,1\n", "results.csv")
    write(tmp_path, c="gumcore: 1\nresults: results.csv\n")
    run = call_command("compare", "c.yaml", "-o", f"../{tmp_path.name}/results.csv", cwd=tmp_path)
    assert run.returncode == 2
    assert "one of the inputs" in run.stderr
    assert table.read_text().startswith("lab,value")


def test_a_report_that_fails_leaves_the_earlier_one(tmp_path, monkeypatch, end_gauge):
    def full_disk(_):
        raise OSError(28, "No space left on device")

    (earlier := tmp_path / "report.md").write_text("earlier")
    monkeypatch.setattr("os.fsync", full_disk)
    with pytest.raises(gumcore.InputError, match="No space"):
        gumcore.write_report(end_gauge, earlier)
    assert [path.read_text() for path in tmp_path.iterdir()] == ["earlier"]


@pytest.mark.parametrize(
    ("name", "words"),
    [("r.odt", ".docx"), ("no/r.md", "no such folder"), ("r.pdf", "pip install typst")],
)
def test_a_report_that_cannot_be_written_is_refused(tmp_path, monkeypatch, end_gauge, name, words):
    monkeypatch.setattr(importlib.util, "find_spec", lambda _: None)
    with pytest.raises(gumcore.InputError, match=words):
        gumcore.write_report(end_gauge, tmp_path / name)
