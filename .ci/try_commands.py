"""Tries each command once, in the working folder, with the packages of this Python.

The tests need packages of their own, which would raise the versions. This needs only gumcore's.
"""

import contextlib
import http.client
import json
import math
import subprocess
import sys
import zipfile
from pathlib import Path
from urllib.parse import urlsplit
from xml.etree import ElementTree

import pint

import gumcore
from gumcore.report.writing import FORMATS
from gumcore.sections import Component, Input

GUMCORE = [sys.executable, "-m", "gumcore"]
BUDGET = "gauge-block-metas.yaml"
COMPARISON = "ccl-k1-gauge-block.yaml"


def run(*arguments: str) -> str:
    print("gumcore", *arguments, flush=True)
    command = [*GUMCORE, *arguments]
    return subprocess.run(command, stdout=subprocess.PIPE, encoding="utf-8", check=True).stdout


def try_eval() -> None:
    reports = [f"--report=report{suffix}" for suffix in FORMATS]
    result = json.loads(run("eval", BUDGET, "--trials", "1e4", "--json", *reports))
    assert all(output["monte_carlo"]["u"] > 0 for output in result["outputs"].values())
    for suffix in FORMATS:
        assert Path(f"report{suffix}").stat().st_size > 0
    check_xml_in("report.docx")
    check_xml_in("report.xlsx")


def check_xml_in(name: str) -> None:
    with zipfile.ZipFile(name) as archive:
        for part in archive.namelist():
            if part.endswith((".xml", ".rels", ".vml")):
                ElementTree.fromstring(archive.read(part))


def try_models() -> None:
    """The constructors of the sections reach deepest into pydantic, and quantities into pint."""
    units = pint.UnitRegistry()
    first = gumcore.BudgetFile(
        model="y = a + b",
        inputs={
            "a": Input(value=1 * units.mm, u=3 * units.um),
            "b": Input(components=[Component(name="drift", value=0 * units.mm, u=0.001)]),
        },
    )
    second = first.changed(inputs={"b": Input(value=0, u=4, unit="µm")})
    second.save("built.yaml")
    assert gumcore.BudgetFile.read("built.yaml") == second
    result = gumcore.evaluate(gumcore.load(second), monte_carlo=False).outputs["y"]
    assert result.unit == "mm"
    assert math.isclose(result.gum.u, 0.005)
    with contextlib.suppress(gumcore.InputError):
        Input(valu=1)
        raise AssertionError("an unknown key was taken")


def try_data_frame() -> None:
    result = gumcore.evaluate(gumcore.load(BUDGET), monte_carlo=False)
    assert not result.to_frame().empty


def try_import() -> None:
    component = "{dist: t, unc: 2, conf: 0.95, degf: 5}"
    Path("suncal.yaml").write_text(
        "- functions: [{name: y, expr: 2*x, units: micrometer}]\n"
        f"  inputs: [{{name: x, mean: 1, units: millimeter, uncerts: [{component}]}}]\n"
    )
    run("import", "suncal.yaml", "imported.yaml")
    result = json.loads(run("eval", "imported.yaml", "--gum-only", "--json"))
    assert result["outputs"]["y"]["gum"]["value"] == 2000


def try_serve() -> None:
    print("gumcore serve", flush=True)
    command = [*GUMCORE, "serve", "--no-browser", "--port", "0"]
    with subprocess.Popen(command, stdout=subprocess.PIPE, encoding="utf-8") as server:
        try:
            address = next(line.strip() for line in server.stdout if "token=" in line)
            for page in ("/", "/static/main.js", "/static/workbench.css"):
                ask(address, page)
            draft = ask(address, "/internal/open", {"path": BUDGET})
            assert "<math" in ask(address, "/internal/budget/form", {"draft": json.loads(draft)})
            news = ask(address, "/internal/budget/run", json.loads(draft))
            assert "html" in json.loads(news.splitlines()[-1]), news
        finally:
            server.kill()


def ask(address: str, path: str, body: object = None) -> str:
    """The server's answer to a GET, or to a POST if there is a body."""
    url = urlsplit(address)
    connection = http.client.HTTPConnection(url.netloc, timeout=120)
    if body is None:
        connection.request("GET", f"{path}?{url.query}")
    else:
        headers = {"Content-Type": "application/json"}
        connection.request("POST", f"{path}?{url.query}", json.dumps(body), headers)
    response = connection.getresponse()
    assert response.status == 200, f"{path} gave status {response.status}"
    return response.read().decode()


def main() -> None:
    run("--help")
    run("examples")
    for name in (BUDGET, COMPARISON):
        run("examples", name)
    for kind in ("budget", "comparison"):
        assert json.loads(run("schema", kind))["properties"]
    try_eval()
    run("compare", COMPARISON, "--report=comparison.xlsx")
    check_xml_in("comparison.xlsx")
    run("audit", "report.xlsx", "report.docx", "report.pdf", "report.csv")
    run("cmc", BUDGET, "--over", "L=0.5 mm..100 mm", "--trials", "1e5")
    run("verify")
    try_models()
    try_import()
    try_data_frame()
    try_serve()


if __name__ == "__main__":
    main()
