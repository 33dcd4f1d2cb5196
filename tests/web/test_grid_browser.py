"""Entering a budget in Chromium, as someone does who comes from a spreadsheet."""

import math

from playwright.sync_api import expect

from tests.web.pages import (
    assert_accessible,
    assert_rounded_from,
    field,
    figures,
    leave_pictures_undrawn,
    paste,
    press,
    result,
    task,
)

# Notes every error that is ever drawn, however briefly. A closed dialog has an unseen place for one.
_WATCH = """() => {
    window.errorsShown = new Set();
    const look = () => {
        const signs = document.querySelectorAll(".problem, [aria-invalid], [data-state=error], #notice");
        for (const sign of signs) if (sign.checkVisibility()) errorsShown.add(sign.outerHTML.slice(0, 300));
    };
    new MutationObserver(look).observe(document.body, {subtree: true, childList: true, attributes: true});
}"""


def test_a_micrometer_budget_takes_few_actions_and_meets_no_error(page):
    actions = []

    def settled():
        expect(task(page)).not_to_have_attribute("data-state", "working")

    def click(control):
        actions.append(control)
        control.click()

    def type_cell(text):
        actions.append(text)
        page.keyboard.type(text)
        settled()

    leave_pictures_undrawn(page)
    page.evaluate(_WATCH)
    click(page.get_by_role("button", name="New budget"))
    expect(field(page, "Equation 1")).to_be_focused()
    type_cell("E = d + δ_res + δ_faces - l_s + L*α*Δt\n")
    click(field(page, "Value of d"))
    actions.append("paste")
    paste(page, "Value of d", "20,002\r\n20,001\r\n20,002\r\n20,002\r\n20,002\r\n")
    type_cell("mm\n")
    type_cell("res 1 µm\n")
    type_cell("±0,8 µm\n")
    type_cell("20 mm U=0,12 µm\n")
    type_cell("20 mm\n")
    type_cell("11,5e-6 /K\n")
    type_cell("±1 K\n")
    click(page.get_by_role("button", name="Take as exact"))
    click(field(page, "Unit of the result E"))
    type_cell("µm\n")

    # In µm: s²/n of the readings, the resolution, the faces, the block, and the temperature.
    variances = [0.2 / 5, 1 / 12, 0.8**2 / 3, 0.06**2, (20e3 * 11.5e-6) ** 2 / 3]
    value, u = figures(page, "GUM")[:2]
    assert_rounded_from([value, u], [1.8, math.sqrt(sum(variances))])
    assert len(u) >= len("0.60")
    assert len(actions) <= 15
    assert page.evaluate("[...errorsShown]") == []
    expect(task(page).locator("[data-filled]")).to_have_count(6)
    assert_accessible(page)

    field(page, "Value of Δt").click()
    page.keyboard.type("0,2\n")
    expect(field(page, "Value of Δt")).to_have_value("0.2")
    expect(task(page).locator("[data-filled]")).to_have_count(5)


def test_pasted_cells_fill_the_table_and_keys_move_through_it(page):
    def cells(column):
        return [field(page, f"{column} of {name}").input_value() for name in "abc"]

    leave_pictures_undrawn(page)
    press(page, "New budget")
    field(page, "Equation 1").fill("y = a + b + c")
    paste(page, "Value of a", "1,250\n0.5\n")
    expect(task(page).get_by_role("alert")).to_contain_text("thousands")
    expect(field(page, "Value of c")).to_be_in_viewport()
    paste(page, "Value of a", "2\n1\n2\n")
    press(page, "Take as readings of a")
    expect(field(page, "Uncertainty of a")).to_have_value("2; 1; 2")
    assert cells("Value") == [""] * 3
    press(page, "Undo")
    expect(field(page, "Uncertainty of a")).to_have_value("")

    paste(page, "Value of a", "1,5\t3\r\n2,5\t4\r\n3\t12\r\n")
    assert figures(page, "GUM")[:2] == ["7", "13"]
    assert cells("Value") == ["1.5", "2.5", "3"]

    for key, label in [
        ("ArrowDown", "Value of b"),
        ("Shift+Enter", "Value of a"),
        ("ArrowRight", "Unit of a"),
        ("Tab", "Kind of uncertainty of a"),
        ("Tab", "Uncertainty of a"),
        ("ArrowRight", "Distribution of a"),
        ("ArrowLeft", "Uncertainty of a"),
        ("Tab", "Value of b"),
    ]:
        page.keyboard.press(key)
        expect(field(page, label)).to_be_focused()

    # What a statement put into other cells outlasts a second visit to its own.
    page.keyboard.type("2 ± 0,5")
    expect(field(page, "Uncertainty of b")).to_have_value("0.5")
    page.keyboard.press("Enter")
    expect(field(page, "Value of b")).to_have_value("2")
    page.keyboard.press("ArrowUp")
    page.keyboard.type("9")
    result(page)
    assert cells("Uncertainty") == ["3", "0.5", "12"]

    for value_of_b in ("2", "2.5", ""):
        press(page, "Undo")
        expect(field(page, "Value of b")).to_have_value(value_of_b)
    assert cells("Value") + cells("Uncertainty") == [""] * 6
