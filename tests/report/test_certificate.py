"""Calibration certificates, on paper and as XML.

The XML is also validated if PTB's schemas are in the folder that GUMCORE_DCC_SCHEMA names, or in
../shared/reference/dcc-schema beside the checkout.
"""

import datetime
import functools
import os
from pathlib import Path
from xml.etree import ElementTree

import pytest

import gumcore
from gumcore.report.certificate.dsi import dsi_unit
from gumcore.report.certificate.writing import check_certificates
from tests.helpers import BUDGETS, ROOT, budget, by_both, by_gum, call_command, text_of
from tests.report.helpers import words_of

NAMESPACES = {"dcc": "https://ptb.de/dcc", "si": "https://ptb.de/si"}
SCHEMAS = Path(os.environ.get("GUMCORE_DCC_SCHEMA", ROOT.parent / "shared/reference/dcc-schema"))
FIELDS = {
    "laboratory": "Length laboratory",
    "author": "Technician",
    "number": "C-17",
    "date": "2026-03-05",
    "address": "1 Example Road\nExampletown",
    "country": "NO",
    "customer": "Tool & Die <Works>",
    "customer_address": "2 Example Road",
    "item": "Gauge block",
    "serial": "S 1.5e-6",
    "calibrated": "2026-03-02",
    "place": "laboratory",
    "method": "By comparison.",
    "conditions": "20 °C",
    "traceability": "Through the reference set.",
}
TOLERANCE = """coverage: {k: 2}
parameters: {L: 50 mm}
outputs: {y: {unit: nm, tolerance: {lower: -100 nm, upper: 100 nm, rule: four-way}}}
"""


@functools.cache
def block():
    result = by_gum("y = x", TOLERANCE + "report: {notice: MADE UP}", x="value: 70.4 nm, u: 10 nm")
    return gumcore.raise_to_cmc(result, "Q[30 nm, 0.8e-6 L]")


@functools.cache
def skewed():
    more = "coverage: {p: 0.95}\noutputs: {y: {tolerance: {upper: 9}}}"
    return by_both("y = x^2", more, trials=10**6, x="value: 0, u: 1")


def written(result, path, **fields):
    gumcore.write_certificate(result, path, identity=FIELDS | fields)
    return path


def dcc(result, folder, **fields):
    return ElementTree.parse(written(result, folder / "c.xml", **fields)).getroot()


def texts(root, path):
    return [element.text for element in root.iterfind(f".//{path}", NAMESPACES)]


def measured(root):
    """The texts within each value that has an uncertainty."""
    reals = root.iterfind(".//si:real[si:measurementUncertaintyUnivariate]", NAMESPACES)
    return ["".join(real.itertext()).split() for real in reals]


@pytest.mark.parametrize("suffix", ["pdf", "docx", "html", "xlsx", "md", "tex", "csv"])
def test_every_format_has_the_certificate_and_not_the_budget(suffix, tmp_path):
    words = " ".join(words_of(written(block(), tmp_path / f"c.{suffix}")).split())
    for wanted in ("Calibration certificate", "C-17", "2026-03-02", "MADE UP", "By comparison."):
        assert wanted in words
    for wanted in ("raised", "Conditional pass", "guard band", "coverage probability", "Approved"):
        assert wanted in words
    assert "Sensitivity" not in words
    assert "Record of the run" not in words


def test_paper_and_xml_have_the_same_rounded_figures(tmp_path):
    lines = written(block(), tmp_path / "c.csv").read_text("utf-8").splitlines()
    # 88.2 % is Φ(29.6/25) − Φ(−170.4/25), with the raised u.
    assert "y,50,70,50,±100,±50,88.2,raised,Conditional pass" in lines
    assert any("k = 2.00." in line and "about 95 %" in line for line in lines)
    root = dcc(block(), tmp_path)
    assert measured(root) == [["70", r"\nano\metre", "50", "2.00", "0.95"]]
    assert texts(root, "dcc:conformity") == ["conditionalPass"]
    limit = "dcc:quantity[@refType='basic_{}']/si:real/si:value".format
    assert texts(root, limit("toleranceLimitLower")) == ["-100"]
    assert texts(root, limit("acceptanceLimitUpper")) == ["50"]
    assert texts(root, "dcc:metaData[@refType='basic_isInCMC']//dcc:content") == ["raised"]


def test_a_decimal_comma_leaves_the_clause_of_the_rule_alone(tmp_path):
    gumcore.write_certificate(block(), tmp_path / "c.md", identity=FIELDS, decimal_comma=True)
    words = words_of(tmp_path / "c.md")
    assert " 2,00. " in words
    assert "2019, 4.2)" in words


def test_the_structure_of_a_dcc(tmp_path):
    root = dcc(block(), tmp_path, calibrated_until="3 March 2026", place="Hall 2")
    assert root.tag == "{https://ptb.de/dcc}digitalCalibrationCertificate"
    assert root.get("schemaVersion") == "3.3.0"
    names = [[child.tag.partition("}")[2] for child in parent] for parent in (root, root[0])]
    assert names[0] == ["administrativeData", "measurementResults"]
    assert set(names[1]) >= {"dccSoftware", "items", "calibrationLaboratory", "respPersons"}
    core = ["NO", "en", "en", "C-17", "2026-03-02", "2026-03-03", "other", "2026-03-05"]
    assert texts(root, "dcc:coreData/*") == core
    assert {"MADE UP", "Hall 2"} <= set(texts(root, "dcc:statement/dcc:declaration/dcc:content"))
    ids = {element.get("id") for element in root.iter()}
    assert {element.get("refId") for element in root.iter()} <= ids


def test_an_asymmetric_interval_is_stated_as_one(tmp_path):
    """χ² with one degree of freedom: mean 1, u = √2, and 95 % from 0.001 to 5.02."""
    assert measured(dcc(skewed(), tmp_path)) == [["1.0", r"\one", "1.4", "0.0", "5.0", "0.95"]]
    assert "[0.0, 5.0]" in written(skewed(), tmp_path / "c.csv").read_text("utf-8")
    assert any("reaches past zero" in text for text in gumcore.raise_to_cmc(skewed(), "4").warnings)


def test_a_fixed_k_states_the_probability_that_it_has(tmp_path):
    """Student's t with 4 degrees of freedom has 88.4 % within ±2."""
    result = by_gum("y = x", "coverage: {k: 2}", x="value: 1 mm, u: 1 µm, dof: 4")
    assert texts(dcc(result, tmp_path), "si:coverageProbability") == ["0.88"]


def test_any_text_stays_text(tmp_path):
    root = dcc(block(), tmp_path, customer="</a> &amp; ]]> \x00\x1b\ud800\uffff 𝛑")
    assert texts(root, "dcc:customer/dcc:name/dcc:content") == ["</a> &amp; ]]> ���� 𝛑"]


@pytest.mark.skipif(not SCHEMAS.is_dir(), reason="PTB's schemas are not at hand")
def test_the_schema_accepts_it(tmp_path):
    from lxml import etree

    schema = etree.XMLSchema(etree.parse(SCHEMAS / "v3.3.0/dcc.xsd"))
    loaded = budget("y = x", TOLERANCE, x="value: 0 nm, u: 1e-7 nm")
    rows = [{"Block": "<1>", "L": "1 in", "x": "1e-3 nm"}, {"Block": "", "L": "1 m", "x": "1 µm"}]
    results = gumcore.evaluate_each(loaded, rows, monte_carlo=False)
    optional = dict.fromkeys(["order", "manufacturer", "remarks", "approver", "place"], " \x00\n<")
    for result in (block(), skewed(), gumcore.raise_to_cmc(results, "1 nm for L=1 mm..0.1 m")):
        schema.assertValid(etree.parse(written(result, tmp_path / "c.xml")))
    path = written(block(), tmp_path / "c.xml", received="2026-03-01", **optional)
    schema.assertValid(etree.parse(path))


@pytest.mark.parametrize(
    ("symbol", "text", "figure"),
    [
        ("um", r"\micro\metre", "1.50"),
        ("kg m^2", r"\kilogram\metre\tothe{2}", "1.50"),
        ("mg", r"\milli\gram", "1.50"),
        ("µm/(m K)", r"\micro\metre\metre\tothe{-1}\kelvin\tothe{-1}", "1.50"),
        ("nV/Hz^(1/2)", r"\nano\volt\hertz\tothe{-0.5}", "1.50"),
        ("degC", r"\degreecelsius", "1.50"),
        ("arcsec", r"\arcsecond", "1.50"),
        ("deg^2", r"\degree\tothe{2}", "1.50"),
        ("min", r"\minute", "1.50"),
        ("hPa", r"\hecto\pascal", "1.50"),
        ("%", r"\percent", "1.50"),
        ("V/V", r"\one", "1.50"),
        ("", r"\one", "1.50"),
        ("ppb", r"\one", "1.50E-9"),
        ("1e-6/K", r"\kelvin\tothe{-1}", "0.00000150"),
        ("in", r"\metre", "0.038100"),
    ],
)
def test_units(symbol, text, figure):
    assert (dsi_unit(symbol).text, dsi_unit(symbol).figure("1.50")) == (text, figure)


@pytest.mark.parametrize("symbol", ["gon", "°F", "dBm", "rpm", "psi"])
def test_a_unit_that_does_not_convert_exactly_is_refused(symbol):
    with pytest.raises(gumcore.InputError, match="D-SI has no unit"):
        dsi_unit(symbol)


@pytest.mark.parametrize("date", ["13/04/2026", "13.4.2026", "April 13, 2026", "20260413"])
def test_dates_are_written_in_iso_form(date, tmp_path):
    root = dcc(block(), tmp_path, date=date, calibrated=datetime.date(2026, 4, 1))
    assert texts(root, "dcc:issueDate") == ["2026-04-13"]


@pytest.mark.parametrize(
    ("field", "text", "words"),
    [
        ("date", "04/05/2026", "beyond doubt"),
        ("date", "2026-04", "beyond doubt"),
        ("date", "April 2026", "beyond doubt"),
        ("date", "13/04/26", "beyond doubt"),
        ("date", "2026-02-30", "beyond doubt"),
        ("date", "2026-03-01", 'before "calibrated"'),
        ("country", "Norway", "no country code"),
        ("customer", " ", "lacks a field"),
        ("costumer", "A", 'Did you mean "customer"'),
        ("columns", "L, M", '"M", which is no label'),
    ],
)
def test_bad_fields_are_refused(field, text, words, tmp_path):
    with pytest.raises(gumcore.InputError, match=words):
        written(block(), tmp_path / "c.md", **{field: text})
    assert not list(tmp_path.iterdir())


def test_all_missing_fields_are_asked_for_before_the_run(tmp_path):
    text = text_of("y = x", x="value: 1, u: 1")
    (tmp_path / "b.yaml").write_text(text, "utf-8")
    command = ["eval", "b.yaml", "--gum-only", "-o", "c.xml"]
    run = call_command(*command, cwd=tmp_path)
    assert (run.returncode, run.stdout) == (2, "")
    lines = run.stderr[run.stderr.index("report:") :]
    (tmp_path / "b.yaml").write_text(text + lines, "utf-8")
    assert f"lacks {len(FIELDS)} fields" in call_command(*command, cwd=tmp_path).stderr
    for name, value in FIELDS.items():
        lines = lines.replace(f" {name}: …", f" {name}: {value!r}")
    (tmp_path / "b.yaml").write_text(text + lines, "utf-8")
    run = call_command(*command, "--identity", "author=Another", "-o", "r.csv", cwd=tmp_path)
    assert run.returncode == 0, run.stderr
    root = ElementTree.parse(tmp_path / "c.xml")
    assert texts(root, "dcc:respPerson//dcc:content")[0] == "Another"


@pytest.mark.parametrize(
    ("in_file", "replaced", "left"),
    [
        ("customer: Old, customer_address: Old Road", "customer", "customer_address"),
        ("customer_address: Old Road", "customer", "customer_address"),
        ("item: Old, serial: Old 1", "item", "serial"),
        ("item: Gauge block, serial: Old 1, order: Old 2", "serial", "order"),
    ],
)
def test_no_field_is_left_over_from_the_last_job(in_file, replaced, left, tmp_path):
    result = by_gum("y = x", f"certificate: {{{in_file}}}", x="value: 1, u: 1")
    fields = {name: text for name, text in FIELDS.items() if name != left}
    with pytest.raises(gumcore.InputError, match=f'(?s)"{replaced}" is new.*{left}=…'):
        gumcore.write_certificate(result, tmp_path / "c.xml", identity=fields)
    root = dcc(result, tmp_path, order="")
    assert "Old" not in "".join(root.itertext())
    assert texts(root, "dcc:customer/dcc:name/dcc:content") == [FIELDS["customer"]]


def test_a_misspelt_column_is_refused_before_the_run(tmp_path):
    loaded, table = budget("y = x", TOLERANCE, x="value: 0 nm, u: 1 nm"), tmp_path / "t.csv"
    table.write_text("Block,x (nm)\nA,1\n")
    check = functools.partial(
        check_certificates, loaded, [tmp_path / "c.md"], table=(table, None, {})
    )
    check(FIELDS | {"columns": "Block, L, Row"})
    with pytest.raises(gumcore.InputError, match='"Blok", which is no label'):
        check(FIELDS | {"columns": "Blok, L"})


def test_a_close_call_is_marked_and_given_with_more_digits(tmp_path):
    result = by_gum("y = x", TOLERANCE, x="value: 60.3 nm, u: 20 nm")
    for suffix in ("csv", "xml"):
        words = written(result, tmp_path / f"c.{suffix}").read_text("utf-8")
        assert "rounded figures would give another decision" in words
        assert "the result is 60.30 nm" in words.replace("\u00a0", " ")
    assert "Conditional pass *" in words_of(tmp_path / "c.csv")


def test_a_workbook_keeps_the_sense_of_a_bound(tmp_path):
    result = by_gum("y = x", "outputs: {y: {tolerance: {upper: 9}}}", x="value: 1, u: 1")
    words = words_of(written(result, tmp_path / "c.xlsx"))
    assert "∞" in words  # in the column of the lower limit
    assert "> 99.9" in words


def test_no_certificate_without_every_result(tmp_path):
    loaded = budget("y = x", x="value: 0 nm, u: 1 nm")
    results = gumcore.evaluate_each(loaded, [{"x": "1 nm"}, {"x": "1 K"}], monte_carlo=False)
    untrusted = by_both("y = sqrt(x)", trials=10**4, x="value: 0.1, u: 1")
    for result, words in ((results, "no result for row 2"), (untrusted, "neither method")):
        with pytest.raises(gumcore.InputError, match=words):
            written(result, tmp_path / "c.xml")
    assert not list(tmp_path.iterdir())


def test_intermediate_results_stay_off_it(tmp_path):
    text = text_of(["y = 2*z", "z = x"], x="value: 1 mm, u: 1 mm")
    result = gumcore.evaluate(gumcore.loads(text, show=["z"]), monte_carlo=False)
    assert [figures[0] for figures in measured(dcc(result, tmp_path))] == ["2.0"]


def test_one_command_certifies_the_set_of_gauge_blocks(tmp_path):
    example = BUDGETS / "gauge-block-set"
    files = [f"{example}.yaml", "--each", f"{example}.csv", "--certificate", "c.md", "-o", "c.xml"]
    run = call_command("eval", *files, "--gum-only", cwd=tmp_path)
    assert run.returncode == 0, run.stderr
    assert len(measured(ElementTree.parse(tmp_path / "c.xml"))) == 122
    for name in ("c.md", "c.xml"):
        text = (tmp_path / name).read_text("utf-8")
        assert "ILLUSTRATIVE" in text
        assert "B122" in text
