"""Redo, shortcuts, and keys and clicks that come while the form is being redrawn."""

from playwright.sync_api import expect

from gumcore.web.trees import tree_of
from tests.helpers import text_of
from tests.web.pages import (
    field,
    held_back,
    leave_pictures_undrawn,
    open_small_budget,
    press,
    result,
    save,
    task,
)

CORRELATED = text_of("y = a + b + c", **dict.fromkeys("abc", "value: 1, u: 1")) + (
    "correlations:\n"
    "  - {between: [a, b], r: 0.1}\n  - {between: [a, c], r: 0.2}\n  - {between: [b, c], r: 0.3}\n"
)


def press_with_ctrl(page, key, code, **more):
    """As a layout other than the browser's gives it."""
    event = {"key": key, "code": code, "ctrlKey": True, "bubbles": True, **more}
    page.locator("body").dispatch_event("keydown", event)


def test_what_is_undone_can_be_redone_on_any_keyboard_and_after_a_reload(page, server):
    path = open_small_budget(page, server)
    value, spread = field(page, "Value of x"), field(page, "Uncertainty of x")
    value.fill("20")
    spread.fill("4")
    for _ in range(3):  # one too many
        page.keyboard.press("Control+z")
    expect(value).to_have_value("10")
    expect(spread).to_be_focused()
    page.reload()
    press(page, "Redo")
    expect(value).to_have_value("20")
    press_with_ctrl(page, "Z", "KeyZ", shiftKey=True)
    expect(spread).to_have_value("4")
    press_with_ctrl(page, "я", "KeyZ")  # Russian
    expect(spread).to_have_value("1")
    press_with_ctrl(page, "y", "KeyZ")  # German
    expect(spread).to_have_value("4")
    press_with_ctrl(page, "ż", "KeyZ", altKey=True)  # Polish, with AltGr: a letter and no shortcut
    press_with_ctrl(page, "S", "KeyS")  # Caps Lock
    expect(task(page).locator("[data-part=state]")).to_have_text("saved")
    assert "value: 20, unit: mm, u: 4" in path.read_text()


def test_keys_wait_for_rows_that_move_and_go_to_the_row_that_was_meant(page, server):
    leave_pictures_undrawn(page)
    path = server.folder / "c.yaml"
    path.write_text(CORRELATED)
    page.reload()
    press(page, "c.yaml")
    result(page)

    def saved_correlations():
        expect(task(page).locator(".form")).not_to_have_attribute("aria-busy", "true")
        save(page)
        rows = tree_of(path.read_text())["correlations"]
        return [("".join(row["between"]), row["r"]) for row in rows]

    coefficients = field(page, "Coefficient r")
    release = held_back(page, "budget/form")
    press(page, "Remove correlation 1")
    page.keyboard.type("77")  # meant for no row
    coefficients.nth(1).click()  # which is about to be the first
    page.keyboard.type("5")
    release()
    expect(page.locator("#notice")).to_contain_text("“77” has not been entered")
    assert saved_correlations() == [("ac", "0.25"), ("bc", "0.3")]

    release = held_back(page, "budget/form")
    press(page, "Add a correlation")
    page.keyboard.type("a, b")
    for key in ["Tab", "Tab", "0", ".", "9", "Backspace", "4"]:
        page.keyboard.press(key)
    release()
    assert saved_correlations() == [("ac", "0.25"), ("bc", "0.3"), ("ab", "0.4")]

    press(page, "Remove correlation 1")
    expect(coefficients).to_have_count(2)
    coefficients.first.click()
    release = held_back(page, "budget/form")
    page.keyboard.press("Control+z")  # a row comes back above the one with the focus
    page.keyboard.press("End")
    page.keyboard.type("3")
    release()
    assert saved_correlations() == [("ac", "0.25"), ("bc", "0.33"), ("ab", "0.4")]

    field(page, "Value of a").fill("7")
    release = held_back(page, "budget/form")
    page.keyboard.press("Control+z")
    page.keyboard.type("\n2.5\n3")  # down a column, as in a spreadsheet
    release()
    for name, value in {"b": "2.5", "c": "3", "a": "1"}.items():
        expect(field(page, f"Value of {name}")).to_have_value(value)

    # A message comes between the press and the release of the mouse.
    page.get_by_role("button", name="Add a correlation").hover()
    page.mouse.down()
    task(page).locator(".form").evaluate("form => form.style.translate = '0 -60px'")
    page.mouse.up()
    expect(coefficients).to_have_count(4)


def test_an_equation_can_be_typed_before_the_new_budget_has_come(page):
    leave_pictures_undrawn(page)
    release = held_back(page, "budget/new")
    press(page, "New budget")
    page.keyboard.type("y = 2*z\nz = a + b")
    release()
    expect(field(page, "Value of b")).to_be_visible()
    assert [field(page, f"Equation {n}").input_value() for n in (1, 2)] == ["y = 2*z", "z = a + b"]
