"""What only a browser shows of logos, sets and fits."""

import io

from PIL import Image
from playwright.sync_api import expect

from tests.web.pages import (
    assert_accessible,
    downloaded,
    drop,
    field,
    leave_pictures_undrawn,
    open_small_budget,
    press,
    result,
    save,
    task,
)


def picture():
    content = io.BytesIO()
    Image.new("RGB", (8, 4), "blue").save(content, "PNG")
    return content.getvalue()


def test_an_uploaded_logo_and_a_notice_head_the_report(page, server):
    path = open_small_budget(page, server)
    task(page).get_by_text("Heading of the report").click()
    field(page, "Notice under the title").fill("DRAFT")
    logo = {"name": "mark.png", "mimeType": "image/png", "buffer": picture()}
    task(page).get_by_label("Upload a logo").set_input_files(logo)
    expect(field(page, "Logo")).to_have_value("mark.png")
    save(page)
    assert "logo: mark.png" in path.read_text()
    report = downloaded(page, "HTML")
    assert b"DRAFT" in report
    assert b"data:image/png" in report


def test_a_logo_must_be_a_picture_and_replaces_no_file(server):
    (server.folder / "mark.png").write_bytes(b"mine")
    assert b"mark-2.png" in server.request("/internal/logo?name=mark.png", picture()).read()
    refused = [("a.png", b"print()"), ("a.py", picture()), ("../a.png", picture())]
    for name, content in refused:
        assert server.request(f"/internal/logo?name={name}", content).status == 422
    assert sorted(path.name for path in server.folder.iterdir()) == ["mark-2.png", "mark.png"]
    assert (server.folder / "mark.png").read_bytes() == b"mine"


def test_a_dropped_table_becomes_the_set_and_gives_its_certificate(page, server):
    leave_pictures_undrawn(page)
    page.locator('[data-example="gauge-block-set"]').click()
    result(page)
    task(page).get_by_label("Evaluate for").select_option("each")
    expect(task(page).get_by_label("Table of the set")).to_be_visible()
    drop(page, "two.csv", b"Serial,L (mm),d,d,d,d\nA,1,5,7,6,6\nB,50,9,8,8,9\n")
    expect(result(page)).to_contain_text("All 2 rows have a result.")
    expect(task(page).locator("[data-part=path]")).to_have_text("gauge-block-set.yaml")
    assert_accessible(page)
    press(page, "Yes, that is this job")
    expect(result(page)).to_contain_text("The certificate is ready")
    field(page, "Format of the report").select_option(label="Certificate, DCC XML")
    with page.expect_download() as download:
        press(page, "Download certificate")
    assert download.value.suggested_filename == "gauge-block-set-certificate.xml"
    assert b"EXAMPLE-001" in download.value.path().read_bytes()
    press(page, "Start a new job")
    expect(field(page, "Number of the document")).to_be_focused()
    expect(field(page, "Number of the document")).to_be_empty()


def test_a_line_is_fitted_to_a_dropped_file_in_three_actions(page, server):
    open_small_budget(page, server)
    press(page, "Add a fit")
    expect(task(page).get_by_label("Data file", exact=False).first).to_be_visible()
    drop(page, "p.csv", b"x / mm;e / nm\n0;1\n10;3,5\n20;4,5\n30;7,5\n")
    press(page, "Fit y = a + b·x")
    expect(result(page)).to_contain_text("The 4 residuals give")
    assert_accessible(page)
