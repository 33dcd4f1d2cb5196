"""How soon the workbench follows an edit of the gauge block, in Chromium.

python benchmarks/workbench.py [--against FOLDER] [--edits N] [SCREENSHOT.png]

With another checkout of gumcore, each edit is made in both in turn, so that the load of the machine
bears on both alike.
"""

import argparse
import json
import os
import shutil
import statistics
import subprocess
import sys
import tempfile
import time
from contextlib import ExitStack, contextmanager
from pathlib import Path

from playwright.sync_api import sync_playwright

HAS_FIGURES = "() => document.getElementById('budget').dataset.state === 'current'"
HAS_PLOTS = "() => !document.querySelector('#budget .result img:not(.current)')"
MEASURES = ("Figures", "Both plots", "Server's processor time")
WARMING_EDITS = 2


class Workbench:
    """The gauge block, open in the workbench of one checkout."""

    def __init__(self, page, server):
        self.page, self.server, self.times = page, server, []

    def processor_seconds(self):
        """What the server has used so far. Only Linux tells."""
        status = Path(f"/proc/{self.server.pid}/stat")
        if not status.exists():
            return 0.0
        user, system = status.read_text().rpartition(")")[2].split()[11:13]
        return (int(user) + int(system)) / os.sysconf("SC_CLK_TCK")

    def edit(self, uncertainty):
        used, start, times = self.processor_seconds(), time.perf_counter(), []
        self.page.get_by_label("Uncertainty of δl_W", exact=True).fill(uncertainty)
        for has_come in (HAS_FIGURES, HAS_PLOTS):
            self.page.wait_for_function(has_come)
            times.append(time.perf_counter() - start)
        self.times.append([*times, self.processor_seconds() - used])

    def measured(self):
        return dict(zip(MEASURES, zip(*self.times[WARMING_EDITS:], strict=True), strict=True))


@contextmanager
def opened(checkout, browser):
    with tempfile.TemporaryDirectory() as folder:
        command = [sys.executable, "-m", "gumcore", "serve", "--no-browser", "--json", folder]
        options = {"cwd": checkout, "env": os.environ | {"PYTHONPATH": str(checkout)}}
        with subprocess.Popen(command, stdout=subprocess.PIPE, **options) as server:
            try:
                url = json.loads(b"".join(server.stdout.readline() for _ in range(4)))["url"]
                page = browser.new_page(viewport={"width": 1366, "height": 768})
                page.set_default_timeout(120_000)  # the first run may have to compile the kernel
                page.goto(url)
                page.locator("[data-example=gauge-block-interferometry]").first.click()
                page.wait_for_function(HAS_FIGURES)
                yield Workbench(page, server)
            finally:
                server.terminate()


def report(this, other=None):
    for name, times in this.measured().items():
        if not any(times):
            continue
        median = statistics.median(times)
        line = f"{name}: median {median:.2f} s, longest {max(times):.2f} s"
        if other:
            before = statistics.median(other.measured()[name])
            line += f"; against {before:.2f} s, ratio {median / before:.2f}"
        print(line)


def main():
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("screenshot", nargs="?")
    parser.add_argument("--against", type=Path, metavar="FOLDER", help="another checkout")
    parser.add_argument("--edits", type=int, default=20, metavar="N")
    options = parser.parse_args()
    checkouts = [Path(__file__).resolve().parents[1]]
    if options.against:
        if not (options.against / "gumcore" / "web").is_dir():
            parser.error(f"{options.against} is no checkout of gumcore.")
        checkouts.append(options.against.resolve())

    with sync_playwright() as playwright, ExitStack() as stack:
        browser = playwright.chromium.launch(executable_path=shutil.which("chromium"))
        benches = [stack.enter_context(opened(checkout, browser)) for checkout in checkouts]
        # The last edit gives the file's own figure again. Each checkout goes first in its turn.
        for step in reversed(range(WARMING_EDITS + options.edits)):
            for bench in benches if step % 2 else reversed(benches):
                bench.edit(f"{3.5 + step / 10:.1f} nm")
        report(*benches)
        if options.screenshot:
            page = benches[0].page
            page.locator("#budget .form").evaluate("form => form.scrollTo(0, 0)")
            page.locator("header .hint").evaluate("folder => folder.remove()")
            page.screenshot(path=options.screenshot, animations="disabled")


if __name__ == "__main__":
    main()
