"""What a person does on the page, and sees there."""

import json
import re
import shlex

from axe_playwright_python.sync_playwright import Axe
from playwright.sync_api import expect

from tests.helpers import call_command, text_of


def task(page):
    return page.locator(".task:not([hidden])")


def field(page, label):
    return task(page).get_by_label(label, exact=True)


def press(page, name, role="button"):
    page.get_by_role(role, name=name, exact=True).click()


def from_file_menu(page, name):
    task(page).locator(".bar .menu summary").click()
    press(page, name)


def result(page, state="current"):
    expect(task(page)).to_have_attribute("data-state", state)
    return field(page, "Result")


def figures(page, label):
    """The numbers in the first row of the result that starts with the label."""
    row = result(page).locator(f'tr:has(td:first-child:text-is("{label}"))').first
    text = " ".join(row.locator("td").all_inner_texts()[1:]).replace("−", "-")
    return re.findall(r"-?\d+\.?\d*", text)


def assert_rounded_from(shown, exact):
    for text, number in zip(shown, exact, strict=True):
        assert abs(float(text) - number) <= 0.5001 * 10.0 ** -len(text.partition(".")[2])


def downloaded(page, kind):
    result(page)
    field(page, "Format of the report").select_option(label=kind)
    with page.expect_download() as download:
        press(page, "Download report")
    return download.value.path().read_bytes()


def assert_the_command_line_agrees(page, server):
    command = shlex.split(result(page).locator("code").inner_text())
    run = call_command(*command[1:], "--json", cwd=server.folder)
    assert json.loads(run.stdout) == json.loads(downloaded(page, "JSON"))


def assert_accessible(page):
    """axe-core finds nothing on the page as it stands, once it has stopped fading."""
    page.evaluate("Promise.allSettled(document.getAnimations().map((fade) => fade.finished))")
    findings = Axe().run(page)
    assert not findings.violations_count, findings.generate_report()


def plot(page):
    image = result(page).locator("img").first
    image.scroll_into_view_if_needed()
    expect(image).to_have_class("current")
    return page.request.get(image.evaluate("image => image.src")).body()


def leave_pictures_undrawn(page):
    """For a test that looks at none. They take most of the server's time."""
    session = page.context.new_cdp_session(page)
    session.send("Network.enable")
    session.send("Network.setBlockedURLs", {"urls": ["*/pictures/*"]})


def drop(page, name, content):
    script = """([name, content]) => {
        const dataTransfer = new DataTransfer();
        dataTransfer.items.add(new File([new Uint8Array(content)], name));
        document.body.dispatchEvent(new DragEvent("drop", {dataTransfer, bubbles: true}));
    }"""
    page.evaluate(script, [name, list(content)])


def save(page):
    press(page, "Save")
    expect(task(page).locator("[data-part=state]")).to_have_text("saved")


def open_small_budget(page, server):
    """It is written in another window, from which the person returns to the list of files."""
    leave_pictures_undrawn(page)
    expect(page.locator("#listing")).to_contain_text("Your files")
    path = server.folder / "b.yaml"
    path.write_text(text_of("y = x", x="value: 10, unit: mm, u: 1"))
    page.evaluate("dispatchEvent(new Event('focus'))")
    press(page, "b.yaml")
    result(page)
    return path


def open_example(page, name):
    example = page.locator(f"[data-example={name}]")
    example.evaluate("example => example.closest('details').open = true")
    example.click()


def held_back(page, route):
    """Requests to it wait until the function that this returns is called."""
    waiting = []
    page.route(f"**/internal/{route}", lambda request: waiting.append(request))

    def release():
        for request in waiting:
            request.continue_()
        page.unroute(f"**/internal/{route}")

    return release


def paste(page, label, cells):
    page.context.grant_permissions(["clipboard-read", "clipboard-write"])
    page.evaluate("cells => navigator.clipboard.writeText(cells)", cells)
    field(page, label).press("Control+v")
