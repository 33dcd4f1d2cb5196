import pytest

from gumcore.errors import InputError
from gumcore.web.edits import Edit
from gumcore.web.tasks.budget.edits import edited

X = ("inputs", "x")


def after(text, action, keys, value=""):
    return edited(text, Edit(action=action, keys=keys, value=value))


def test_an_input_in_one_text_is_spelt_out_before_it_is_edited():
    edited_text = after("inputs:\n  x: 10.0 ± 0.2 mm", "amount", (*X, "dof"), "9")
    assert edited_text == "inputs:\n  x: {value: 10.0 mm, u: 0.2 mm, dof: 9}"


@pytest.mark.parametrize(
    ("before", "way", "expected"),
    [
        ("{u: 2, dof: 5}", "expanded", "{expanded: 2, dof: 5, k: 2}"),
        (
            "{expanded: 2, k: 2, dof: 5}",
            "half_width",
            "{half_width: 2, dof: 5, distribution: rectangular}",
        ),
        (
            "{u: 2, relative: true, unit: m}",
            "limits",
            "{limits: null, unit: m, distribution: rectangular}",
        ),
        ("{value: 1}", "from", "{value: 1, from: {budget: null}}"),
        (
            "{value: 1, u: 2, dof: 5}",
            "components",
            "{value: 1, components: [{name: first effect, u: 2, dof: 5}]}",
        ),
    ],
)
def test_another_way_to_state_the_spread(before, way, expected):
    lines = after(f"inputs:\n  x: {before}", "choose", (*X, "way"), way).split("\n")
    assert [line for line in lines if "# Filled in" not in line] == ["inputs:", f"  x: {expected}"]


def test_an_exact_quantity_takes_its_unit_along_and_can_come_back():
    exact = after(
        "a: 1\ninputs:\n  x: {value: 5, unit: mm, u: 2}\n", "choose", (*X, "way"), "exact"
    )
    assert exact == "a: 1\nparameters:\n  x: 5 mm\n"
    back = after(exact, "choose", ("parameters", "x", "way"), "u")
    assert back == "a: 1\ninputs:\n  x: {value: 5 mm, u: null}\n"


@pytest.mark.parametrize(
    ("typed", "expected"),
    [
        ("1.5, 2.5", "[1.5, 2.5]"),
        ("[1; 2;]", "[1, 2]"),
        ("1,5; 2,5", "[1.5, 2.5]"),
        ("", "null"),
    ],
)
def test_readings_are_a_list_and_a_decimal_comma_splits_none(typed, expected):
    text = after("inputs: {x: {readings: [0, 0]}}", "amount", (*X, "spread"), typed)
    assert text == f"inputs: {{x: {{readings: {expected}}}}}"


def test_a_single_equation_becomes_a_list():
    assert after("model: y = a  # why\n", "text", ("model", 1), "a = 2*b") == (
        "model:\n  - y = a  # why\n  - a = 2*b\n"
    )


def test_giving_one_result_a_unit_drops_no_other():
    text = after("model: [y = n, z = n, n = a]\n", "text", ("outputs", "z", "unit"), "nm")
    assert text.endswith("outputs:\n  y: {}\n  z: {unit: nm}\n")


def test_a_block_of_equations_keeps_its_lines():
    text = after("model: |\n  y = a  # why\n  a = b\n", "text", ("model", 1), "b = c")
    assert text == "model:\n  - |\n    y = a  # why\n    a = b\n  - b = c\n"


@pytest.mark.parametrize(
    ("typed", "lines"),
    [
        ("1, 5, 3", ["- 1 # a", "- 5 # b", "- 3 # c"]),
        ("1, 3", ["- 1 # a", "# b", "- 3 # c"]),
        ("1, 2, 3", ["- 1 # a", "- 2 # b", "- 3 # c"]),
        ("1, 2, 3, 4", ["- 1 # a", "- 2 # b", "- 3 # c", "- 4"]),
    ],
)
def test_readings_keep_their_own_comments(typed, lines):
    text = "inputs:\n x:\n  readings:\n  - 1 # a\n  - 2 # b\n  - 3 # c\n"
    assert [
        own.strip() for own in after(text, "list", (*X, "spread"), typed).splitlines()[3:]
    ] == lines


def test_the_description_of_an_exact_quantity_becomes_a_comment():
    text = after(
        "a: 1\ninputs: {x: {value: 5, description: Nominal}}\n", "choose", (*X, "way"), "exact"
    )
    assert text == "a: 1\nparameters:\n  # Nominal\n  x: 5\n"


@pytest.mark.parametrize(
    ("action", "keys"),
    [
        ("remove", (*X, "components", 0)),
        ("amount", ("inputs", "z", "components", 1, "spread")),
        ("text", ("correlations", 2, "r")),
        ("rename", ("inputs", "z")),
    ],
)
def test_an_edit_of_a_row_that_is_not_there_is_refused(action, keys):
    with pytest.raises(InputError, match="no such row"):
        after("inputs: {x: {value: 1, u: 2}}", action, keys, "1")


def test_an_edit_without_keys_reaches_no_task():
    with pytest.raises(ValueError, match="at least 1 item"):
        Edit(action="choose", keys=())


@pytest.mark.parametrize(
    ("way", "action", "typed"),
    [
        ("readings", "list", "{file: log.csv, column: d}"),
        ("batches", "amount", "[[1.2, 1.4], [1.7, 1.6]]"),
    ],
)
def test_a_column_or_batches_can_be_typed_as_the_spread(way, action, typed):
    edited_text = after(f"inputs:\n  x: {{{way}: null}}", action, (*X, "spread"), typed)
    assert edited_text == f"inputs:\n  x: {{{way}: {typed}}}"
