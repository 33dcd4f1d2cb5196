"""How soon the workbench follows an edit of the gauge block, in Chromium.

python benchmarks/workbench.py [SCREENSHOT.png]
"""

import json
import shutil
import statistics
import subprocess
import sys
import tempfile
import time

from playwright.sync_api import sync_playwright

HAS_FIGURES = "() => document.getElementById('budget').dataset.state === 'current'"
HAS_PLOTS = "() => !document.querySelector('#budget .result img:not(.current)')"


def seconds_to_follow(page, uncertainty):
    start = time.perf_counter()
    page.get_by_label("Uncertainty of δl_W", exact=True).fill(uncertainty)
    for has_come in (HAS_FIGURES, HAS_PLOTS):
        page.wait_for_function(has_come)
        yield time.perf_counter() - start


def measure(page):
    page.locator("[data-example=gauge-block-interferometry]").click()
    times = [list(seconds_to_follow(page, f"{3.5 + n / 10:.1f} nm")) for n in range(20, -1, -1)]
    for name, own in zip(("Figures", "Both plots"), zip(*times[1:], strict=True), strict=True):
        print(f"{name}: median {statistics.median(own):.2f} s, longest {max(own):.2f} s")
    if sys.argv[1:]:
        page.locator("#equation-6").evaluate("row => row.scrollIntoView()")
        page.locator("header .hint").evaluate("folder => folder.remove()")
        page.screenshot(path=sys.argv[1], animations="disabled")


def main():
    with tempfile.TemporaryDirectory() as folder, sync_playwright() as playwright:
        command = [sys.executable, "-m", "gumcore", "serve", "--no-browser", "--json", folder]
        with subprocess.Popen(command, stdout=subprocess.PIPE) as server:
            try:
                url = json.loads(b"".join(server.stdout.readline() for _ in range(4)))["url"]
                browser = playwright.chromium.launch(executable_path=shutil.which("chromium"))
                page = browser.new_page(viewport={"width": 1366, "height": 768})
                page.goto(url)
                measure(page)
            finally:
                server.terminate()


if __name__ == "__main__":
    main()
