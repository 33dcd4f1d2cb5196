"""Correcting a reading by a click, and editing cells as in a spreadsheet."""

from playwright.sync_api import expect

from tests.web.pages import (
    assert_accessible,
    assert_the_command_line_agrees,
    drop,
    field,
    leave_pictures_undrawn,
    paste,
    press,
    result,
    task,
)

DUTCH = b"Bron;Iets;Vorig jaar\nReferentie;3,0;5\nDrift;4,0;12\nAlles;7,0;1\n"


def test_a_correction_in_an_audit_holds_for_its_file_alone(page, server):
    press(page, "Audit", "link")
    result(page, "waiting")
    for name in ("a.csv", "b.csv"):
        drop(page, name, DUTCH)
        expect(field(page, f"{name}, table 1 as it is read")).to_contain_text("Referentie")
    first = field(page, "a.csv, table 1 as it is read")
    first.get_by_label("Role of column C").select_option(label="contribution")
    first.get_by_label("Role of column B").select_option(label="contribution")
    first.get_by_label("Role of row 4").select_option(label="combined u")

    expect(first.locator("[data-state=warning]")).to_contain_text("7,0")
    expect(result(page)).to_contain_text("u = 5")
    expect(result(page)).to_contain_text("b: FAILED")
    assert_the_command_line_agrees(page, server)
    assert_accessible(page)


def test_cells_are_edited_as_in_a_spreadsheet(page, server):
    leave_pictures_undrawn(page)
    press(page, "Comparison", "link")
    result(page, "waiting")
    paste(page, "Or paste cells", "Lab\tValue / nm\tu / nm\nA\t1\t1\nB\t2\t1\n")
    field(page, "Cell B2").click()
    for keys in ("1", "0", "Tab", "3", "Enter", "9", "Escape", "ArrowLeft"):
        page.keyboard.press(keys)
    expect(field(page, "Cell B3")).to_be_focused()
    paste(page, "Cell B3", "35\t4\n")
    # (10/9 + 35/16) / (1/9 + 1/16) = 19
    expect(result(page)).to_contain_text("19.0 nm")

    for key in ("Control+Enter", "C", "Tab", "x", "Tab", "5"):
        page.keyboard.press(key)
    expect(task(page).locator("td.faulty input")).to_have_value("x")
    field(page, "Role of row 4").select_option("ignore")
    expect(result(page)).to_contain_text("19.0 nm")
    assert_accessible(page)
    press(page, "Remove row 4")
    expect(field(page, "Cell A4")).to_have_count(0)
    press(page, "Undo")
    expect(field(page, "Cell C4")).to_have_value("5")
    assert not list(server.folder.iterdir())
