"""The page of files in Chromium."""

from playwright.sync_api import expect

from tests.web.pages import (
    assert_accessible,
    drop,
    field,
    from_file_menu,
    leave_pictures_undrawn,
    open_small_budget,
    press,
    result,
    task,
)
from tests.web.test_files import BUDGET, SUNCAL, contents, write


def test_unsaved_edits_follow_a_new_name_and_outlast_a_deletion(page, server):
    write(server.folder, {"c.yaml": "gumcore: 1\ninputs: {w: {from: {budget: b.yaml}}}"})
    open_small_budget(page, server)
    field(page, "Uncertainty of x").fill("4 kg")
    result(page, "error")
    assert_accessible(page)  # with a stale result
    from_file_menu(page, "Rename…")
    dialog = page.get_by_role("dialog")
    expect(dialog).to_contain_text("b.yaml is named in c.yaml")
    page.keyboard.type("c\n")
    expect(dialog).to_contain_text("exists already")
    page.keyboard.type("d\n")
    expect(task(page).locator("h1")).to_have_text("Budget d.yaml not saved")
    page.reload()
    expect(field(page, "Uncertainty of x")).to_have_value("4 kg")
    from_file_menu(page, "Delete")
    expect(page.locator("#deleted")).to_contain_text("d.yaml")
    assert_accessible(page)
    press(page, "Restore")
    expect(page.locator("#notice")).to_contain_text("d-unsaved.yaml")
    texts = contents(server.folder)
    assert sorted(texts) == ["c.yaml", "d-unsaved.yaml", "d.yaml"]
    assert texts["d-unsaved.yaml"] == texts["d.yaml"].replace("u: 1", "u: 4 kg")


def test_a_budget_starts_from_a_template_or_from_what_is_dropped(page, server):
    leave_pictures_undrawn(page)
    press(page, "Angle block")
    press(page, "All figures are now mine")
    expect(task(page).locator(".form")).not_to_contain_text("made up")
    assert contents(server.folder) == {}
    page.keyboard.press("Control+s")
    page.keyboard.type("mine\n")
    expect(task(page).locator("[data-part=state]")).to_have_text("saved")
    assert "made up" not in contents(server.folder)["mine.yaml"]

    drop(page, "sum.yaml", SUNCAL.encode())
    mended = page.get_by_role("button", name="I have mended it")
    expect(mended).to_have_count(2)
    expect(task(page)).to_contain_text("Row a was not carried over in full")
    mended.last.click()
    expect(mended).to_have_count(1)
    press(page, "Accept the difference")
    expect(result(page)).to_contain_text("y = 3.0 ± 9.8")  # 1.96 × √(3² + 4²)

    drop(page, "odd.csv", b"one,two\nthree,4\n")
    expect(page.get_by_role("button", name="Make the budget now")).to_be_visible()
    expect(page.get_by_role("heading", level=1)).to_have_text("Audit")


def test_a_folder_is_copied_with_its_layout(page, server, tmp_path):
    texts = {"A/t.csv": "1", "B/t.csv": "2", "b.yaml": BUDGET}
    (source := tmp_path / "round 1").mkdir()
    write(source, texts | {"A/photo.jpg": "", "~$t.xlsx": ""})
    page.locator("#files").get_by_label("choose a folder").set_input_files(source)
    expect(page.locator("#notice")).to_contain_text("Copied 3 files to round 1.")
    expect(page.locator("#notice")).to_contain_text("no such files: A/photo.jpg.")
    assert contents(server.folder / "round 1") == texts

    session = page.context.new_cdp_session(page)  # only a real drop can carry a folder
    data = {"items": [], "files": [str(source)], "dragOperationsMask": 1}
    for kind in ("dragEnter", "dragOver", "drop"):
        session.send("Input.dispatchDragEvent", {"type": kind, "x": 1000, "y": 20, "data": data})
    expect(page.locator("#notice")).to_contain_text("Copied 3 files to round 1-2.")
    assert contents(server.folder / "round 1-2") == texts
    press(page, "Start a comparison from them")
    expect(task(page)).to_contain_text("round 1-2/B/t.csv")


def test_the_search_leaves_the_files_that_have_its_text_in_their_names(page, server):
    write(server.folder, {f"job-{n}.csv": "L\n1\n" for n in range(12)} | {"Ring.yaml": BUDGET})
    page.reload()
    search, listed = page.get_by_label("Find a file"), page.locator("[data-file]:visible")
    search.fill(" rING")
    expect(listed).to_contain_text(["Ring.yaml"])
    expect(listed).to_have_count(1)
    expect(page.get_by_role("heading", name="Tables")).to_be_hidden()
    search.fill("plug")
    expect(page.locator("#unfound")).to_have_text("No file has that in its name.")
    drop(page, "new.csv", b"L\n2\n")
    expect(listed).to_have_count(14)
