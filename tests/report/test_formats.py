import base64
import csv
import hashlib
import html.parser
import importlib.util
import io
import math
import re
import zipfile
from xml.etree import ElementTree

import matplotlib.figure
import pypdf
import pytest
from python_calamine import CalamineWorkbook

import gumcore
from gumcore.report import writing
from tests.auditing.helpers import changed, saved
from tests.helpers import (
    BUDGET_FILES,
    BUDGETS,
    COMPARISONS,
    by_both,
    by_gum,
    call_command,
    text_of,
    write,
)

TEXT_FORMATS = ["html", "pdf", "xlsx", "md", "tex", "csv"]
END_GAUGE = BUDGETS / "standards/gum-h1-end-gauge.yaml"
HOSTILE = r'=1+1 <b>x</b> #panic("y") $\oops$ *z* [a](b) | & \input{c} %'


class Page(html.parser.HTMLParser):
    def __init__(self, text):
        super().__init__()
        self.tags, self.texts = [], []
        self.feed(text)

    def handle_starttag(self, tag, attributes):
        self.tags.append((tag, dict(attributes)))

    def handle_data(self, data):
        self.texts.append(data)


def written(result, folder, suffix):
    gumcore.write_report(result, path := folder / f"report.{suffix}")
    return path


def words_of(path):
    """What a reader sees, by a parser that is not gumcore's."""
    if path.suffix == ".html":
        parts = Page(path.read_text("utf-8")).texts
    elif path.suffix == ".pdf":
        parts = [page.extract_text() for page in pypdf.PdfReader(path).pages]
    elif path.suffix == ".xlsx":
        rows = CalamineWorkbook.from_path(path).get_sheet_by_name("Report").to_python()
        parts = [cell if isinstance(cell, str) else f"{cell:g}" for row in rows for cell in row]
    elif path.suffix == ".csv":
        parts = [
            cell for row in csv.reader(io.StringIO(path.read_text("utf-8-sig"))) for cell in row
        ]
    elif path.suffix == ".md":
        parts = [re.sub(r"\\(.)|\*\*|\|", r"\1", path.read_text("utf-8"))]
    else:
        text = path.read_text("utf-8").replace(r"\allowbreak{}", "")
        parts = [re.sub(r"\\([%_])|\\textbf|[{}&]", r"\1", text)]
    return " ".join(" ".join(parts).replace("\u200b", "").split())


@pytest.fixture(scope="module")
def end_gauge():
    return gumcore.evaluate(gumcore.load(END_GAUGE), trials=200_000, seed=77)


@pytest.mark.parametrize("suffix", TEXT_FORMATS)
def test_a_budget_reads_back_with_the_figures_of_the_gum(tmp_path, end_gauge, suffix):
    text = words_of(written(end_gauge, tmp_path, suffix))
    assert "k = 2.92" in text  # GUM H.1.6
    assert re.search(r"Combined 16\.\d+ (32|0\.000032|3\.2e-0?5) 100\.0 %", text)
    assert "200000 trials, seed 77" in text
    assert f"gumcore {gumcore.__version__}" in text
    assert hashlib.sha256(END_GAUGE.read_bytes()).hexdigest() in text


@pytest.mark.parametrize("suffix", TEXT_FORMATS)
def test_a_comparison_reads_back(tmp_path, suffix):
    result = gumcore.compare([{"lab": "A", "value": 11, "u": 3}, {"lab": "B", "value": 36, "u": 4}])
    text = words_of(written(result, tmp_path, suffix))
    # The weights are 16 and 9 in 25, and En = 25 / (2 × 5).
    assert "Reference value: 20.0, u = 2.4" in text
    assert re.search(r"B 36(\.0)? 4(\.0)? 16(\.0)? 6\.4 2\.50?", text)


@pytest.mark.parametrize("suffix", TEXT_FORMATS)
def test_an_audit_marks_the_cell(tmp_path, suffix):
    result = gumcore.audit(saved(tmp_path, changed("16.6 nm", "1.66 nm")))
    assert re.search(
        r"1\.66 nm (✖|\\ensuremath\\times)", words_of(written(result, tmp_path, suffix))
    )


@pytest.fixture(scope="module")
def hostile():
    table = [{"lab": lab, "value": 1, "u": 1} for lab in (HOSTILE, r"$\oops$", "-2+3", "@A1")]
    return gumcore.compare(table, title=HOSTILE)


@pytest.mark.parametrize("suffix", ["html", "pdf", "xlsx", "md", "csv"])
def test_a_users_text_stays_text(tmp_path, hostile, suffix):
    assert HOSTILE in words_of(written(hostile, tmp_path, suffix))


def test_nothing_in_a_text_becomes_markup(tmp_path, hostile):
    tags = Page(written(hostile, tmp_path, "html").read_text("utf-8")).tags
    assert "b" not in {tag for tag, _ in tags}
    sheet = zipfile.ZipFile(written(hostile, tmp_path, "xlsx")).read("xl/worksheets/sheet1.xml")
    assert b"<f>" not in sheet
    assert not re.search(
        r"(?<!\\)(<b>|\[a\]|\*z|\$)", written(hostile, tmp_path, "md").read_text("utf-8")
    )
    latex = written(hostile, tmp_path, "tex").read_text("utf-8").partition("\n")[2]
    assert not re.search(r"\\input|\\oops|(?<!\\)[%#$]", latex)
    rows = csv.reader(io.StringIO(written(hostile, tmp_path, "csv").read_text("utf-8-sig")))
    assert not [cell for row in rows for cell in row if re.match(r"[=+@]|-.*\+", cell)]
    assert b"oops" in written(hostile, tmp_path, "svg").read_bytes()


def test_html_has_typeset_equations_and_needs_no_network(tmp_path):
    inputs = {"a_1": "value: 4, u: 0.1", "b": "value: 2, u: 0.1"}
    result = by_both("y = -sqrt(a_1)/(b + 1)^2 - (b - 1)", trials=10**4, **inputs)
    text = written(result, tmp_path, "html").read_text("utf-8")
    first, second = map(ElementTree.fromstring, re.findall("<math.*?</math>", text))
    assert ["".join(part.itertext()) for part in first.find("mfrac")] == ["−a1", "(b+1)2"]
    assert "".join(second.itertext()) == "−(b−1)"
    sources = [
        value
        for _, own in Page(text).tags
        for name, value in own.items()
        if name in ("src", "href")
    ]
    assert len(sources) == 2
    for source in sources:
        kind, _, content = source.partition(",")
        assert kind == "data:image/svg+xml;base64"
        assert ElementTree.fromstring(base64.b64decode(content)).tag.endswith("svg")


@pytest.mark.parametrize("path", BUDGET_FILES, ids=lambda path: path.stem)
def test_the_workbook_of_every_shipped_budget_passes_its_audit(tmp_path, path):
    result = gumcore.evaluate(gumcore.load(path), monte_carlo=False)
    document = [block for block in writing.document_of(result) if not hasattr(block, "draw")]
    writing.write_document(document, result, book := tmp_path / "b.xlsx")
    audit = gumcore.audit(book)
    assert audit.passed
    assert audit.budgets[0].u == pytest.approx(next(iter(result.outputs.values())).gum.u, rel=2e-3)


def test_the_workbook_computes_its_totals(tmp_path):
    more = "correlations: [{between: [a, b], r: 0.5}]"
    inputs = {"a": "value: 0, u: 3", "b": "value: 0, u: 2", "c": "value: 0, u: 6, dof: 9"}
    path = written(by_gum("y = a + 2*b + c", more, **inputs), tmp_path, "xlsx")
    sheet = zipfile.ZipFile(path).read("xl/worksheets/sheet1.xml").decode()
    cells = {
        at: (text, float(value))
        for at, text, value in re.findall(r'r="(I\d+)"[^>]*><f>(.*?)</f><v>(.*?)<', sheet)
    }
    assert cells["I4"] == ("ABS(E4*N(G4))", 4)
    assert cells["I6"][1] == pytest.approx(math.sqrt(12))
    assert cells["I7"] == ("SQRT(MAX(SUM(K3:K6),0))", pytest.approx(math.sqrt(73)))
    assert cells["I8"][1] == pytest.approx(73**2 * 9 / 6**4)
    assert cells["I10"][0].startswith("IF(ISNUMBER(I8),TINV(1-I9,")
    assert cells["I11"][0] == "I10*I7"


def test_plots_are_figures_whose_curves_are_the_results():
    plots = gumcore.plots(by_both("y = a + b", a="value: 5, u: 3", b="value: 0, u: 4"))
    assert all(isinstance(figure, matplotlib.figure.Figure) for figure in plots.values())
    assert [bar.get_width() for bar in plots["y: contributions"].axes[0].patches] == [4, 3]
    axes = plots["y: density"].axes[0]
    peak = 1 / (5 * math.sqrt(2 * math.pi))
    assert axes.lines[0].get_ydata().max() == pytest.approx(peak, rel=1e-3)
    assert axes.patches[0].get_data().values.max() == pytest.approx(peak, rel=0.05)


def test_a_large_comparison_has_all_its_plots():
    plots = gumcore.plots(gumcore.compare(COMPARISONS / "euromet-l-k1-steel.yaml"))
    assert {"100 mm: results", "100 mm: drift", "En", "equivalence"} <= plots.keys()
    assert len(plots["En"].axes[0].texts) == 160
    assert len(plots["equivalence"].axes) == 16


def test_a_claim_and_a_sweep_give_images(tmp_path):
    scale = gumcore.load(BUDGETS / "line-scale.yaml")
    claim = gumcore.cmc(scale, over="L=1 mm..1 m", monte_carlo=False)
    sweep = gumcore.sweep(scale, "L", "1 mm..1 m", monte_carlo=False)
    for result in (claim, sweep):
        assert written(result, tmp_path, "png").read_bytes().startswith(b"\x89PNG")
    assert "Q[0.87 µm, 0.69e-6 L]" in words_of(written(claim, tmp_path, "pdf"))


def test_the_ticks_of_a_plot_need_no_offset():
    results = [
        {"lab": lab, "value": 1000.00012 + i * 1e-5, "u": 1e-5} for i, lab in enumerate("ABC")
    ]
    figure = gumcore.plots(gumcore.compare(results))["results"]
    figure.draw_without_rendering()
    assert "1000.00012" in [tick.get_text() for tick in figure.axes[0].get_yticklabels()]


def test_a_report_says_what_its_inputs_are_and_where_they_come_from(tmp_path):
    write(
        tmp_path,
        sub=text_of("q = 3*s", s="value: 1, u: 0.1"),
        top=text_of(
            "y = a + b",
            "description: At 20 °C.",
            a="from: {budget: sub.yaml}",
            b="value: 0, u: 1, description: Wear",
        ),
    )
    result = gumcore.evaluate(gumcore.load(tmp_path / "top.yaml"), monte_carlo=False)
    text = words_of(written(result, tmp_path, "md"))
    digest = hashlib.sha256((tmp_path / "sub.yaml").read_bytes()).hexdigest()
    assert all(words in text for words in ("At 20 °C.", "b Wear", "q = 3*s", digest))


def test_a_long_term_stays_on_the_page(tmp_path):
    inputs = {f"quantity_{i}": "value: 1, u: 0.1" for i in range(20)}
    result = by_gum(f"y = sqrt({' + '.join(inputs)})", **inputs)
    assert len(re.findall("<math", written(result, tmp_path, "html").read_text("utf-8"))) > 20


def test_a_notebook_shows_tables(end_gauge):
    tags = {tag for tag, _ in Page(end_gauge._repr_html_()).tags}
    assert "table" in tags
    assert not tags & {"html", "img"}


def test_a_report_never_replaces_an_input(tmp_path):
    table = saved(tmp_path, "lab,value,u\nA,1,1\nB,2,1\n", "results.csv")
    write(tmp_path, c="gumcore: 1\nresults: results.csv\n")
    run = call_command("compare", "c.yaml", "-o", f"../{tmp_path.name}/results.csv", cwd=tmp_path)
    assert run.returncode == 2
    assert "one of the inputs" in run.stderr
    assert table.read_text().startswith("lab,value")


def test_a_report_that_fails_leaves_the_earlier_one(tmp_path, monkeypatch, end_gauge):
    def full_disk(_):
        raise OSError(28, "No space left on device")

    (earlier := tmp_path / "report.md").write_text("earlier")
    monkeypatch.setattr("os.fsync", full_disk)
    with pytest.raises(gumcore.InputError, match="No space"):
        gumcore.write_report(end_gauge, earlier)
    assert [path.read_text() for path in tmp_path.iterdir()] == ["earlier"]


@pytest.mark.parametrize(
    ("name", "words"),
    [("r.docx", ".html"), ("no/r.md", "no such folder"), ("r.pdf", "pip install typst")],
)
def test_a_report_that_cannot_be_written_is_refused(tmp_path, monkeypatch, end_gauge, name, words):
    monkeypatch.setattr(importlib.util, "find_spec", lambda _: None)
    with pytest.raises(gumcore.InputError, match=words):
        gumcore.write_report(end_gauge, tmp_path / name)
