"""Reloads, slow servers, other tabs and other programs, in Chromium."""

import pytest
from playwright.sync_api import expect

import gumcore
from tests.helpers import text_of
from tests.web.pages import (
    assert_accessible,
    drop,
    field,
    figures,
    from_file_menu,
    held_back,
    leave_pictures_undrawn,
    open_small_budget,
    press,
    result,
    save,
    task,
)


def test_edits_survive_a_reload_and_a_changed_file_is_not_replaced_unasked(page, server):
    path = open_small_budget(page, server)
    field(page, "Uncertainty of x").fill("4")
    page.reload()
    assert figures(page, "GUM")[1] == "4.0"
    path.write_text(theirs := path.read_text() + "# theirs\n")
    press(page, "Save")
    expect(page.get_by_role("dialog")).to_contain_text("Replace the file on disk?")
    assert_accessible(page)
    page.get_by_role("dialog").get_by_role("button", name="Cancel").click()
    assert path.read_text() == theirs
    press(page, "Save")
    press(page, "Replace it")
    expect(task(page).locator("[data-part=state]")).to_have_text("saved")
    assert "u: 4" in path.read_text()

    path.write_text(theirs)  # with no edits open, the page follows
    expect(field(page, "Uncertainty of x")).to_have_value("1")


@pytest.mark.parametrize("route", ["budget/form", "save"])
def test_a_slow_save_writes_its_own_file_and_keeps_later_edits(page, server, route):
    (server.folder / "other.yaml").write_text(text_of("z = w", w="value: 1, u: 1"))
    path = open_small_budget(page, server)
    release = held_back(page, route)
    field(page, "Uncertainty of x").fill("4")
    with page.expect_request(f"**/internal/{route}"):
        page.get_by_role("button", name="Save", exact=True).dblclick()
    field(page, "Title").fill("Later")
    press(page, "Files", "link")
    press(page, "other.yaml")
    release()
    expect(result(page)).to_contain_text("z = ")
    assert gumcore.evaluate(gumcore.load(path), monte_carlo=False).outputs["y"].gum.u == 4
    press(page, "Files", "link")
    page.locator("#listing").get_by_role("button", name="b.yaml", exact=True).click()
    expect(field(page, "Title")).to_have_value("Later")


def test_two_tabs_share_their_edits(page, server):
    open_small_budget(page, server)
    other = page.context.new_page()
    leave_pictures_undrawn(other)
    other.goto(page.url)
    result(other)
    field(page, "Uncertainty of x").select_text()
    page.keyboard.type("4.000000001 mm", delay=120)  # the idle tab must not get in the way
    expect(field(other, "Uncertainty of x")).to_have_value("4.000000001 mm")
    result(other)
    field(other, "Value of x").fill("20")
    expect(result(page)).to_contain_text("y = (20.0 ± 8.0) mm")
    page.reload()
    expect(result(page)).to_contain_text("y = (20.0 ± 8.0) mm")
    held_back(other, "budget/form")
    field(other, "Value of x").fill("30")
    other.close()
    # The page waits five seconds before it takes over another tab's edits.
    page.evaluate("() => { const now = Date.now; Date.now = () => 10 * now() }")
    expect(result(page)).to_contain_text("y = (30.0 ± 8.0) mm")


def test_undo_does_not_discard_another_program_s_change_unasked(page, server):
    path = open_small_budget(page, server)
    field(page, "Title").fill("Mine")
    path.write_text(path.read_text().replace("u: 1", "u: 9"))
    expect(page.locator("#notice")).to_contain_text("has changed on disk")
    from_file_menu(page, "Revert")
    expect(field(page, "Uncertainty of x")).to_have_value("9")
    press(page, "Undo")
    press(page, "Save")
    expect(page.get_by_role("dialog")).to_contain_text("changed by another program")


def test_a_claim_says_that_its_budget_has_later_edits_and_follows_a_save(page, server):
    open_small_budget(page, server)
    press(page, "CMC", "link")
    task(page).locator("[data-option=budget]").select_option("b.yaml")
    expect(result(page)).to_contain_text("U = 2.0 mm")
    press(page, "Budget", "link")
    field(page, "Uncertainty of x").fill("4")
    expect(result(page).locator(".command b")).to_be_visible()
    press(page, "CMC", "link")
    expect(task(page)).to_contain_text("takes b.yaml as saved")
    press(page, "Budget", "link")
    save(page)
    press(page, "CMC", "link")
    expect(result(page)).to_contain_text("U = 8.0 mm")


def test_a_removal_that_fails_leaves_no_rows_out_of_step(page, server):
    open_small_budget(page, server)
    for count in (1, 2):
        press(page, "Add a correlation")
        expect(field(page, "Between")).to_have_count(count)
        result(page, "waiting")
    page.route("**/internal/budget/form", lambda request: request.abort())
    press(page, "Remove correlation 1")
    result(page, "stopped")
    expect(task(page).locator(".form")).to_have_attribute("inert", "")
    page.unroute("**/internal/budget/form")
    press(page, "Run again")
    expect(field(page, "Between")).to_have_count(1)
    expect(task(page).locator(".form")).not_to_have_attribute("inert", "")


def test_a_file_without_edits_follows_the_disk_whatever_came_before(page, server):
    path = open_small_budget(page, server)
    text, state = path.read_text(), task(page).locator("[data-part=state]")
    path.unlink()
    expect(state).to_have_text("not saved")
    path.write_text(text)
    expect(state).to_have_text("saved")
    field(page, "Title").fill("Mine")
    path.write_text(text.replace("u: 1", "u: 9"))
    expect(page.locator("#notice")).to_contain_text("has changed on disk")
    press(page, "Undo")
    expect(field(page, "Uncertainty of x")).to_have_value("9")


def test_a_table_that_is_mended_clears_its_error(page, server):
    leave_pictures_undrawn(page)
    press(page, "New comparison")
    result(page, "waiting")
    drop(page, "t.csv", b"lab,value,u\nA,1,1\nB,x,1\n")
    expect(task(page).locator("td.faulty input")).to_have_value("x")
    (server.folder / "t.csv").write_text("lab,value,u\nA,1,1\nB,3,1\n")
    expect(result(page)).to_contain_text("Reference value: 2.00, u = 0.71")
