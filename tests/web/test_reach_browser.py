"""What only a browser shows of logos, sets and fits."""

import io

from PIL import Image
from playwright.sync_api import expect

from tests.web.pages import downloaded, field, open_small_budget, save, task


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
