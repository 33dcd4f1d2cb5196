"""What is typed or pasted into the table of quantities, and what the file then has."""

import math

import pytest

import gumcore
from gumcore.errors import InputError
from gumcore.web import pages, starting
from gumcore.web.edits import Draft, Edit, applied, with_cells_as_list
from gumcore.web.tasks import TASKS
from gumcore.web.tasks.budget import commas
from gumcore.web.tasks.budget.form import BudgetForm
from gumcore.web.trees import tree_of


class Sheet:
    """A budget that is filled in cell by cell."""

    def __init__(self, model="y = a + b + c", rest=""):
        self.text = "gumcore: 1\n" + (f"model: {model}\n" if model else "") + rest

    def edit(self, action, keys, value="", **more):
        edit = Edit(action=action, keys=keys, value=value, **more)
        self.text = TASKS["budget"].edited(Draft(text=self.text), with_cells_as_list(edit))
        self.notes, self.instead = (
            " ".join([*edit.notes, commas.question(self.text)]).strip(),
            edit.instead,
        )
        return self

    def type(self, name, cell, text):
        action = {"way": "choose", "unit": "text", "distribution": "text"}.get(cell, "amount")
        return self.edit(action, ("inputs", name, *cell.split(".")), text)

    def paste(self, name, cell, cells, **more):
        keys = ("inputs", name, cell) if name else ("model", 0)
        return self.edit("paste", keys, cells.replace("|", "\t"), **more)

    def __getitem__(self, name):
        return tree_of(self.text).get("inputs", {}).get(name)

    def row(self, name):
        rows = BudgetForm(tree_of(self.text), self.text).quantities
        return next(row for row in rows if row.name == name)

    @property
    def gum(self):
        return gumcore.evaluate(gumcore.loads(self.text), monte_carlo=False).outputs["y"].gum


RECTANGULAR = {"distribution": "rectangular"}


@pytest.mark.parametrize(
    ("typed", "saved"),
    [
        ("0,5 mm", "0.5 mm"),
        ("-,5", "-0.5"),
        ("0,", "0"),
        ("10 ±", "10"),
        ("1,5e-6 1/K", "1.5e-6 1/K"),
        ("1.234,5", "1234.5"),
        ("1,234.5", "1234.5"),
        ("50,000 623 mm", "50.000 623 mm"),
        ("30° 15′ 1,5″", "30° 15′ 1.5″"),
        ("0,1 µm + 1e-6 L", "0.1 µm + 1e-6 L"),
        ("Q[0,1 µm, 1,5e-6 L]", "Q[0.1 µm, 1.5e-6 L]"),
        ("Q[28,35 L]", "Q[28,35 L]"),
        ("= 1,5*(L + 0,5)", "= 1.5*(L + 0.5)"),
        ("= max(1,5) + hypot([1,5 mm], (2,3))", "= max(1,5) + hypot([1.5 mm], (2,3))"),
        ("= max(a, res)", "= max(a, res)"),
        ("+0.3 -0.1", "+0.3 -0.1"),
        ("0,2 µm, 95 %", "0.2 µm, 95 %"),
        ("[1,5; 2,5]", ["1.5", "2.5"]),
    ],
)
def test_a_figure_is_saved_with_points(typed, saved):
    assert Sheet().type("a", "value", typed)["a"] == {"value": saved}


@pytest.mark.parametrize(
    ("typed", "saved", "note"),
    [
        ("1,2; 1,4", ["1.2", "1.4"], ""),
        ("1,2, 1,4", ["1.2", "1.4"], ""),
        ("1,2 1,4", ["1.2", "1.4"], ""),
        ("1.2,1.4,1.6", ["1.2", "1.4", "1.6"], ""),
        ("1,234; 0,5", ["1.234", "0.5"], ""),
        ("1,234; 1,235", ["1.234", "1.235"], "If its comma marks thousands, type 1234."),
        ("1,234; 999.5", ["1,234", "999.5"], "1.234 or 1234?"),
        ("1,2,3", ["1,2,3"], "Which commas"),
    ],
)
def test_a_comma_that_is_in_doubt_is_told_of_or_asked_about(typed, saved, note):
    sheet = Sheet().type("a", "way", "readings").type("a", "spread", typed)
    assert sheet["a"] == {"readings": saved}
    assert note in sheet.notes if note else not sheet.notes
    assert sheet.row("a").shown("readings") == "; ".join(saved)


@pytest.mark.parametrize(
    ("action", "key", "typed", "saved"),
    [
        ("text", "r", "0,5", "0.5"),
        ("text", "p", "95,45 %", "95.45 %"),
        ("text", "description", "Blocks 1,2", "Blocks 1,2"),
        ("list", "between", "x1, x2", ["x1", "x2"]),
        ("amount", "batches", "[[1,2; 1,4]; [1,7; 2]]", [["1.2", "1.4"], ["1.7", "2"]]),
        ("amount", "batches", "[[1,2, 1,4], [1,7]]", "[[1,2, 1,4], [1,7]]"),
    ],
)
def test_every_form_takes_commas_in_its_figures_only(action, key, typed, saved):
    assert tree_of(applied("", Edit(action=action, keys=(key,), value=typed))) == {key: saved}


@pytest.mark.parametrize("cell", ["value", "spread"])
@pytest.mark.parametrize(
    ("typed", "entry"),
    [
        ("±0,8 µm", {"half_width": "0.8 µm", **RECTANGULAR}),
        ("+-0.8", {"half_width": "0.8", **RECTANGULAR}),
        ("U=0.2", {"expanded": "0.2", "k": "2"}),
        ("U = 0,2 µm, k = 2,5", {"expanded": "0.2 µm", "k": "2.5"}),
        ("0.3 (k=3)", {"expanded": "0.3", "k": "3"}),
        ("u=0.2", {"u": "0.2"}),
        ("res 1 µm", {"resolution": "1 µm"}),
        ("10.0 ± 0.2 mm", {"value": "10.0 mm", "u": "0.2 mm"}),
        ("123.4(21) g", {"value": "123.4 g", "u": "2.1 g"}),
        ("20 mm U=0.1 µm", {"value": "20 mm", "expanded": "0.1 µm", "k": "2"}),
        ("2; 1; 2 µm", {"readings": ["2", "1", "2"], "unit": "µm"}),
        ("2 1 2", {"readings": ["2", "1", "2"]}),
        ("limits 1; 3", {"limits": ["1", "3"], **RECTANGULAR}),
    ],
)
def test_a_cell_takes_a_whole_statement(cell, typed, entry):
    assert Sheet().type("a", cell, typed)["a"] == entry


def test_a_way_that_was_chosen_is_kept_by_a_sign():
    for way in ("u", "expanded", "resolution"):
        assert Sheet().type("a", "way", way).type("a", "spread", "±3")["a"][way] == "3"


def test_a_row_is_made_exact_and_uncertain_by_typing():
    sheet = Sheet().type("a", "value", "20 mm exact")
    assert tree_of(sheet.text)["parameters"] == {"a": "20 mm"}
    assert sheet.type("a", "spread", "1 µm")["a"] == {"value": "20 mm", "u": "1 µm"}
    assert "standard u: 1 µm" in sheet.type("a", "spread", "exact").notes


@pytest.mark.parametrize(
    ("model", "name", "typed", "gets_zero"),
    [
        ("y = a + b", "b", "1 µm", True),
        ("y = a + b", "a", "1 µm", False),
        ("y = a - b", "b", "1 µm", False),
        ("y = a + b", "b", "1 %", False),
        ("y = a + b", "b", "1 K", False),
        ("y = a*b", "b", "1", False),
        ("y = a + c*b", "b", "1", False),
        ("y = a + b + c*b", "b", "1", False),
        ("y = a - δb", "δb", "1", True),
        ("y = a + L*α*Δt", "Δt", "±1 K", True),
        ("y = a*(1 - α*dT)", "dT", "1 K", True),
        ("y = m*c*Δt", "Δt", "1 K", False),
        ("y = a + b/Δt", "Δt", "1 K", False),
    ],
)
def test_only_a_correction_gets_zero(model, name, typed, gets_zero):
    sheet = Sheet(model).type(name, "spread", typed)
    assert sheet[name].get("value") == ("0" if gets_zero else None)


def test_what_is_filled_in_is_marked_until_it_is_typed_over():
    sheet = Sheet("y = a + b").type("a", "value", "1 mm exact").type("b", "spread", "U=6 µm")
    assert "# Filled in as usual for b: value, k\n" in sheet.text
    assert sheet.row("b").unit_of_value == "µm"
    assert pages.form("budget", Draft(text=sheet.text)).count("data-filled") == 2
    assert sheet.type("b", "k", "3").row("b").filled == ["value"]
    assert "#" not in sheet.type("b", "value", "0").text


def test_what_is_filled_in_goes_with_its_reason_and_what_is_typed_stays():
    sheet = Sheet().type("b", "spread", "±1")
    assert sheet.type("b", "way", "u")["b"] == {"u": "1", "value": "0"}
    assert sheet.edit("text", ("model", 0), "y = a*b")["b"] == {"u": "1"}
    assert sheet.type("b", "way", "expanded").type("b", "p", "95 %")["b"] == {
        "expanded": "1",
        "p": "95 %",
    }
    sheet.type("a", "spread", "±1").type("a", "distribution", "triangular")
    assert sheet.type("a", "way", "u")["a"] == {"u": "1", "distribution": "triangular"}


def test_a_number_over_a_zero_keeps_the_unit_that_was_shown():
    sheet = Sheet().type("b", "spread", "1 µm").type("b", "value", "5")
    assert sheet["b"] == {"u": "1 µm", "unit": "µm", "value": "5"}


def test_the_unit_that_ends_readings_is_not_mixed_with_that_of_the_row():
    sheet = Sheet().type("a", "value", "1; 2 mm").type("a", "spread", "3; 4 µm")
    assert sheet["a"]["readings"] == ["3 µm", "4 µm"]


def test_figures_pasted_into_a_row_of_readings_or_batches_are_its_own():
    sheet = Sheet().type("a", "way", "readings").paste("a", "value", "1,5\n2\n")
    assert (sheet["a"], sheet["b"]) == ({"readings": ["1.5", "2"]}, None)
    sheet.type("b", "way", "batches").paste("b", "spread", "1,5|3\n2|4\n")
    assert sheet["b"] == {"batches": [["1.5", "2"], ["3", "4"]]}


def test_a_mark_follows_its_row():
    sheet = Sheet().type("b", "spread", "±1").edit("text", ("model", 0), "y = a + d")
    assert sheet.edit("rename", ("inputs", "b"), "d").row("d").filled == ["value", "distribution"]
    assert "#" not in sheet.edit("remove", ("inputs", "d")).text


def test_a_column_fills_down_in_the_order_of_the_page_and_tells_of_the_rest():
    rows = [("inputs", name) for name in "cab"]
    sheet = Sheet().paste("a", "value", "1,5\r\n2,5\r\n3,5\r\n", rows=rows)
    assert [sheet[name] for name in "abc"] == [{"value": "1.5"}, {"value": "2.5"}, None]
    assert 'the rows end: "3.5"' in sheet.notes


@pytest.mark.parametrize(
    ("cell", "cells", "entry"),
    [
        ("value", "10|0,2", {"value": "10", "u": "0.2"}),
        ("value", "10|N|0.2|N", {"value": "10", "unit": "N", "u": "0.2", "distribution": "normal"}),
        ("value", "10|mm|U|0.2|3", {"value": "10", "unit": "mm", "expanded": "0.2", "k": "3"}),
        ("value", "10|0.2|9", {"value": "10", "u": "0.2", "dof": "9"}),
        ("spread", "0.2|Rechteck|√3", {"half_width": "0.2", **RECTANGULAR}),
        ("unit", "mm|half-width|1", {"unit": "mm", "half_width": "1", **RECTANGULAR}),
    ],
)
def test_a_row_fills_across(cell, cells, entry):
    assert Sheet().paste("a", cell, cells)["a"] == entry


def test_a_block_is_matched_by_its_names_and_headings():
    sheet = Sheet().paste(
        "a",
        "value",
        "Größe|Symbol|Schätzwert / mm|Unsicherheit / µm|Verteilung|Divisor|Beitrag\n"
        "Drift|c|0|3|Rechteck|1,73|1,7\nNormal|a|10,5|8|Normal|2|4\n"
        "Ablesung|b|0,25|1|normal|1|1\nAnderes|z|0|1|normal|1|1\n",
    )
    assert sheet["a"]["description"] == "Normal"
    assert (sheet.gum.value, sheet.gum.u) == pytest.approx((10.75, math.sqrt(3 + 16 + 1) / 1000))
    assert '"Beitrag"' in sheet.notes
    assert "no row has that name" in sheet.notes


def test_a_contribution_that_is_headed_u_is_not_taken_for_the_input_s():
    cells = "Source|Value ±|Distribution|Divisor|ci|ui\na|0.5|U-shaped|√2|10|3.5\n"
    assert Sheet().paste("a", "value", cells)["a"] == {
        "half_width": "0.5",
        "distribution": "arcsine",
    }


def test_the_table_s_own_headings_are_understood():
    cells = "Name|Value|Unit|Stated as|Uncertainty|k|Distribution|ν\nb|5|mm|expanded U|2|2|t|8\n"
    assert Sheet().paste("a", "value", cells)["b"] == {
        **{"value": "5", "unit": "mm", "expanded": "2", "k": "2"},
        **{"distribution": "t", "dof": "8"},
    }


def test_a_paste_whose_commas_may_mark_thousands_is_refused():
    with pytest.raises(InputError, match="thousands separator"):
        Sheet().paste("a", "value", "1,234\n0.5\n")


def test_a_whole_table_becomes_a_budget():
    cells = "Source|Standard uncertainty / nm|Sensitivity\nGauge|3|1\nDrift|2|2\nNoise|12|1\n"
    sheet = Sheet(model="", rest="title: Mine\n").paste("", "", cells)
    assert sheet.gum.u == pytest.approx(13)
    assert tree_of(sheet.text)["title"] == "Mine"


@pytest.mark.parametrize(
    ("sensitivity", "value", "variance", "told"),
    [("-1", 20.5 - 20.25, 0.3**2 + 0.4**2, "added"), ("3", 0, 0.3**2 + 1.2**2, "deviation")],
)
def test_a_whole_table_keeps_its_estimates(sensitivity, value, variance, told):
    cells = f"Symbol|Estimate|Unit|u|Sensitivity\na|20,5|mm|0,3|1\nb|20,25|mm|0,4|{sensitivity}\n"
    sheet = Sheet(model="").paste("", "", cells)
    assert [sheet[name]["value"] for name in "ab"] == ["20.5 mm", "20.25 mm"]
    assert (sheet.gum.value, sheet.gum.u**2) == pytest.approx((value, variance))
    assert told in sheet.text


def test_an_estimate_beside_a_relative_u_is_not_taken_for_that_of_the_input():
    cells = "Symbol|Estimate|u|Sensitivity\na|20 mm|3 %|1\nb|10 mm|4 %|1\n"
    sheet = Sheet(model="").paste("", "", cells)
    assert (sheet.gum.value, sheet["a"]["value"].split()[0]) == (0, "0")
    assert "comments under Show text" in sheet.notes


@pytest.mark.parametrize("cells", ["20,2\r\n20,1\r\n\r\n20,3\r\n", "20,2|20,1|20,3\r\n"])
def test_figures_that_nearly_agree_are_readings_and_take_the_unit_that_follows(cells):
    sheet = Sheet().paste("a", "value", cells)
    assert sheet.instead == "Fill the table instead"
    assert sheet.type("a", "value", "mm")["a"] == {
        "readings": ["20.2", "20.1", "20.3"],
        "unit": "mm",
    }
    assert sheet["b"] is None


def test_a_column_can_be_taken_in_the_other_way():
    sheet = Sheet().paste("a", "value", "20,2\n20,1\n20,3\n", other_way=True)
    assert [sheet[name]["value"] for name in "abc"] == ["20.2", "20.1", "20.3"]
    assert Sheet().paste("a", "value", "2\n1\n2\n").instead == "Take as readings of a"
    sheet = Sheet().paste("a", "value", "Reading / µm\n2\n1\n2\n", other_way=True)
    assert sheet["a"] == {"readings": ["2", "1", "2"], "unit": "µm"}


@pytest.mark.parametrize(("other_way", "key"), [(False, "u"), (True, "half_width")])
def test_a_figure_beside_rectangular_can_be_taken_in_either_way(other_way, key):
    sheet = Sheet().paste("a", "value", "0\t3\tRechteck\n0\t4\tnormal\n", other_way=other_way)
    inputs = tree_of(sheet.text)["inputs"]
    assert inputs["a"] == {"value": "0", key: "3", "distribution": "rectangular"}
    assert inputs["b"] == {"value": "0", "u": "4", "distribution": "normal"}
    assert "half-width" in sheet.notes


def test_figures_that_nearly_agree_do_not_replace_a_stated_uncertainty():
    sheet = Sheet().type("a", "spread", "1").paste("a", "value", "20,2\n20,1\n20,3\n")
    assert (sheet["a"], sheet["c"]) == ({"u": "1", "value": "20.2"}, {"value": "20.3"})


def test_readings_pasted_over_a_value_give_their_mean():
    sheet = Sheet("y = a").type("a", "value", "5").paste("a", "value", "20,2\n20,1\n20,3\n")
    assert (sheet.gum.value, sheet.gum.u) == pytest.approx((20.2, 0.1 / math.sqrt(3)))
    assert "no longer has “value: 5”" in sheet.notes


def test_cells_replace_a_list_or_follow_what_waits_for_them():
    sheet, keys = Sheet().type("a", "value", "7; 8"), ("inputs", "a", "spread")
    assert sheet.edit("list", keys, '"1,5"\r\n\r\n2\r\n')["a"] == {"readings": ["1.5", "2"]}
    assert sheet.edit("list", keys, "3\t4", after="1; ")["a"] == {"readings": ["1", "3", "4"]}
    with pytest.raises(InputError, match="one column or one row"):
        sheet.edit("list", keys, "1\t2\n3\t4\n")


def test_a_comma_that_may_mark_thousands_is_asked_about_while_its_figure_is_there():
    sheet = Sheet().type("a", "value", "1,250 mm").type("b", "value", "1,234.5 mm")
    sheet.type("a", "spread", "exact").type("c", "spread", "±1 mm")
    question = 'In a: "1,250" is taken as 1.250. If its comma marks thousands, type 1250.'
    assert sheet.notes == question
    doubtful = sheet.text
    assert "It is a decimal comma" in pages.form("budget", Draft(text=doubtful))
    assert "1,250" not in sheet.type("a", "value", "1250 mm").text
    sheet.text = doubtful
    assert not sheet.edit("remove", (commas.KEY,)).notes
    assert tree_of(sheet.text) == tree_of(doubtful)


@pytest.mark.parametrize(
    ("typed", "saved"),
    [
        ("y = 0,5*(a + [1,5 mm])", "y = 0.5*(a + [1.5 mm])"),
        ("y = max(1,5)*x[1,2] + [1,2]*0,1", "y = max(1,5)*x[1,2] + [1,2]*0.1"),
    ],
)
def test_an_equation_takes_decimal_commas_where_they_can_part_nothing(typed, saved):
    assert tree_of(Sheet().edit("text", ("model", 0), typed).text)["model"] == saved


def test_values_without_an_uncertainty_are_made_exact_together():
    sheet = Sheet().type("a", "value", "2").type("a", "unit", "mm").type("b", "value", "3 mm")
    sheet.type("c", "value", "1 mm u=0.1 mm").edit("choose", ("parameters",))
    assert tree_of(sheet.text)["parameters"] == {"a": "2 mm", "b": "3 mm"}
    assert (sheet.gum.value, sheet.gum.u) == pytest.approx((6, 0.1))


@pytest.mark.parametrize("section", ["inputs", "outputs", "order"])
def test_a_choice_that_the_form_does_not_offer_is_refused(section):
    with pytest.raises(InputError, match="no such choice"):
        Sheet().edit("choose", (section,))


def test_the_micrometer_s_template_takes_readings_as_they_are_displayed():
    sheet = Sheet()
    sheet.text = starting.TEMPLATES["Micrometer"].read_text("utf-8")
    sheet.paste("l_x", "value", "20,002\n20,001\n20,003\n")
    result = gumcore.evaluate(gumcore.loads(sheet.text), monte_carlo=False)
    assert result.outputs["E"].gum.value == pytest.approx(2 - 0.05)


def test_an_array_says_that_it_is_one():
    assert "An array of 3" in Sheet().type("a", "value", "[1; 2; 3]").row("a").details


@pytest.mark.parametrize(
    ("cells", "value", "variance"),
    [
        (
            {"value": "10", "way": "asymmetric", "minus": "1", "plus": "3"},
            10 + 2 / math.sqrt(2 * math.pi),
            5 - 2 / math.pi,
        ),
        ({"way": "samples", "spread": "1; 2; 6"}, 3, 14 / 3),
        ({"value": "12", "distribution": "poisson"}, 12, 12),
        ({"way": "shape", "shape": "1", "scale": "2"}, 2, 4),
        ({"distribution": "beta", "spread": "0; 1", "alpha": "1", "beta": "1"}, 0.5, 1 / 12),
        (
            {"value": "0", "distribution": "truncated-normal", "scale": "1", "spread": "0; inf"},
            math.sqrt(2 / math.pi),
            1 - 2 / math.pi,
        ),
        ({"spread": "limits 0; 3", "distribution": "triangular", "mode": "0"}, 1, 0.5),
        ({"value": "1 u=2", "distribution": "t-by-sd", "dof": "5"}, 1, 4),
        ({"value": "1; 3", "pooled.s": "2", "pooled.dof": "24"}, 2, 2),
    ],
)
def test_a_rarer_way_is_entered_shown_and_left_again(cells, value, variance):
    sheet = Sheet("y = x")
    for cell, text in cells.items():
        sheet.type("x", cell, text)
    assert (sheet.gum.value, sheet.gum.u**2) == pytest.approx((value, variance))
    html = pages.form("budget", Draft(text=sheet.text))
    for key in sheet["x"]:
        assert f"&#34;x&#34;,&#34;{key}&#34;" in html  # it has a field
    sheet.type("x", "way", "u").type("x", "value", "7 ± 3")
    assert (sheet.gum.value, sheet.gum.u) == pytest.approx((7, 3))
