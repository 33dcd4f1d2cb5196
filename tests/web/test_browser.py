"""The four tasks in Chromium, with the figures on the page held against the library's."""

import io
import json
import re
import shutil
import zipfile

import pytest
from playwright.sync_api import expect

import gumcore
from tests.helpers import BUDGETS, COMPARISONS, ROOT
from tests.web.pages import (
    assert_rounded_from,
    assert_the_command_line_agrees,
    downloaded,
    drop,
    field,
    figures,
    leave_pictures_undrawn,
    open_example,
    open_small_budget,
    paste,
    plot,
    press,
    result,
    save,
    task,
)

GAUGE_BLOCK = "gauge-block-interferometry"


def test_an_example_follows_an_edit_and_is_saved_with_its_comments(page, server):
    page.locator(f"[data-example={GAUGE_BLOCK}]").click()
    before = plot(page)
    field(page, "Uncertainty of δl_W").fill("")
    result(page, "waiting")
    field(page, "Uncertainty of δl_W").fill("35 nm")
    text = (BUDGETS / f"{GAUGE_BLOCK}.yaml").read_text("utf-8").replace("u: 3.5 nm", "u: 35 nm")
    output = gumcore.evaluate(gumcore.loads(text), seed=1).outputs["Δl"]
    for label, own in (("GUM", output.gum), ("Monte Carlo", output.monte_carlo)):
        assert_rounded_from(figures(page, label), [own.value, own.u, *own.interval])
    expect(result(page)).to_contain_text(output.validation.verdict)
    assert plot(page) != before
    save(page)
    assert (server.folder / f"{GAUGE_BLOCK}.yaml").read_text("utf-8") == text
    assert_the_command_line_agrees(page, server)
    assert downloaded(page, "PDF").startswith(b"%PDF")


def test_a_new_budget_by_keyboard_alone(page, server):
    def type_in(label, keys=""):
        for _ in range(60):
            if (
                page.evaluate("const e = document.activeElement; e.ariaLabel ?? e.textContent")
                == label
            ):
                return [
                    page.keyboard.press("Tab") if key == "\t" else page.keyboard.type(key)
                    for key in keys
                ]
            page.keyboard.press("Tab")
        pytest.fail(f"Tab does not reach {label}")

    leave_pictures_undrawn(page)
    expect(page.get_by_role("button", name="New budget")).to_be_visible()
    type_in("New budget", "\n")
    expect(task(page)).to_contain_text("Type the measurement equation")
    expect(field(page, "Equation 1")).to_be_focused()
    type_in("Equation 1", "y = a + b/2")
    expect(task(page).locator("mfrac")).to_be_visible()
    expect(field(page, "Value of a")).to_have_accessible_description("Still to fill in")
    type_in("Value of a", "10\tmm\texp\t6")
    expect(field(page, "Coverage factor of a")).to_be_visible()
    type_in("Coverage factor of a", "2")
    type_in("Value of b", "4\tmm\t\t8")
    assert figures(page, "GUM")[:2] == ["12.0", "5.0"]
    page.keyboard.press("Control+s")
    page.keyboard.type("mine\n")
    expect(task(page).locator("h1")).to_have_text("Budget mine.yaml saved")
    assert (server.folder / "mine.yaml").read_text() == (
        "gumcore: 1\nmodel:\n  - y = a + b/2\ninputs:\n"
        "  a: {value: 10, unit: mm, expanded: 6, k: 2}\n  b: {value: 4, unit: mm, u: 8}\n"
    )


def test_an_error_shows_at_its_field_and_the_result_is_stale(page, server):
    open_small_budget(page, server)
    field(page, "Uncertainty of x").fill("1 kg")
    expect(result(page, "error")).to_contain_text("y = (10.0 ± 2.0) mm")
    expect(task(page).locator("[data-part=status]")).to_contain_text("stale")
    expect(field(page, "Uncertainty of x")).to_have_accessible_description(re.compile('"kg"'))
    expect(page.get_by_role("button", name="Download report")).to_be_disabled()
    press(page, "Show text")
    text = field(page, "Text of the file")
    expect(task(page).locator(".problem:visible")).to_contain_text("Line 4")
    text.fill(text.input_value().replace("1 kg", "3, description: <img src=x>"))
    assert figures(page, "GUM")[1] == "3.0"
    press(page, "Show table")
    expect(field(page, "Description")).to_have_value("<img src=x>")
    press(page, "Undo")
    expect(field(page, "Uncertainty of x")).to_have_value("1 kg")


def test_the_habits_of_a_spreadsheet(page):
    leave_pictures_undrawn(page)
    press(page, "New budget")
    expect(field(page, "Equation 1")).to_be_focused()
    page.keyboard.type("y = a + c\nc = 2*b\n")
    field(page, "Kind of uncertainty of b").select_option("exact")
    field(page, "Value of a").focus()
    page.keyboard.type("\n5")
    field(page, "Kind of uncertainty of a").select_option("readings")
    expect(field(page, "Uncertainty of a")).to_have_attribute("data-action", "list")
    paste(page, "Uncertainty of a", "1\t1,5\n2\t2,5\n")
    expect(task(page).get_by_role("alert")).to_contain_text("one column")
    paste(page, "Uncertainty of a", "1,5\r\n2,5\r\n")
    page.keyboard.press("End")
    page.keyboard.type("\n3.5\n4.5")
    expect(result(page)).to_contain_text("GUM: y = 13.0 ± 2.1")  # s/√4 = 0.645, and k = 3.31

    field(page, "Equation 1").fill("y = d + c")
    press(page, "Rename a to d")
    result(page)
    ways = field(page, "Kind of uncertainty of d")
    for key in ["ArrowDown"] * 3 + ["ArrowUp"] * 3:
        ways.press(key)
        expect(task(page)).not_to_have_attribute("data-state", "working")
    expect(result(page)).to_contain_text("GUM: y = 13.0 ± 2.1")
    expect(ways).to_be_focused()


def test_a_long_run_can_be_cancelled(page):
    leave_pictures_undrawn(page)
    page.locator("[data-example=polygon]").click()
    result(page)
    field(page, "Trials").fill("1e9")
    press(page, "Cancel")
    expect(task(page).locator("[data-part=status]")).to_have_text(
        "Cancelled. The result below is stale."
    )
    field(page, "Trials").fill("1e5")
    expect(result(page)).to_contain_text("100000 trials")


def test_a_comparison_from_pasted_cells(page, server):
    rows = [("PTB", 12.1, 2), ("NPL", 14, 3), ("LNE", 25, 2.5), ("CEM", 11, 4)]
    cells = "Institut\tMesswert\tStreuung\n" + "\n".join("\t".join(map(str, row)) for row in rows)

    def check(**choices):
        given = [dict(zip(("lab", "value", "u"), row, strict=True)) for row in rows]
        for lab in gumcore.compare(given, **choices).measurands[0].labs:
            expected = [lab.value, lab.u, lab.d, lab.U_d, lab.En]
            if lab.U_d_without_tau is not None:
                expected += [lab.U_d_without_tau, lab.En_without_tau]
            assert_rounded_from(figures(page, lab.lab), expected)

    press(page, "New comparison")
    paste(page, "Or paste cells", cells)
    expect(task(page).locator("#reading .problem")).to_contain_text("the lists above")
    for column, role in zip("ABC", ("laboratory", "value", "standard u"), strict=True):
        field(page, f"Role of column {column}").select_option(label=role)
    check()
    before = plot(page)
    field(page, "Reference value").select_option("mandel-paule")
    check(reference="mandel-paule")
    field(page, "Reference value").select_option("weighted-mean")
    field(page, "Exclusion rule").select_option("en")
    check(exclude="en")
    assert plot(page) != before
    press(page, "Exclude or keep a result")
    field(page, "Action").select_option("keep")
    field(page, "Laboratory").select_option("LNE")
    expect(field(page, "Reason")).to_have_attribute("aria-invalid", "true")
    field(page, "Reason").fill("no cause found: see the minutes")
    check(exclude="en", decisions=[{"action": "keep", "lab": "LNE", "reason": "-"}])
    expect(result(page)).to_contain_text("LNE is kept by the pilot: no cause found")
    page.keyboard.press("Control+s")
    page.keyboard.press("Enter")
    expect(task(page).locator("[data-part=state]")).to_have_text("saved")
    assert_the_command_line_agrees(page, server)


def test_an_audit_marks_the_cells_of_a_dropped_table(page, server):
    sound = (ROOT / "tests/auditing/published/jv-line-scale.csv").read_bytes()
    press(page, "Audit", "link")
    result(page, "waiting")
    drop(page, "jv.csv", sound.replace(b"Normal,1,0.36", b"Normal,1,0.63"))
    result(page)
    marked = task(page).locator(".sheet td:has(.mark)")
    (budget,) = gumcore.audit(server.folder / "jv.csv").budgets
    expect(result(page)).to_contain_text(f"u = {budget.u:.3f} µm")
    (slip,) = (finding for finding in budget.findings if finding.cell == "F7")
    expect(marked.filter(has_text="0.63")).to_have_attribute("title", slip.message)
    assert marked.count() == len({f.cell for f in budget.findings if f.severity != "note"})
    with zipfile.ZipFile(io.BytesIO(downloaded(page, "Word for each budget"))) as archive:
        assert archive.namelist() == ["audit-jv.docx"]
    assert_the_command_line_agrees(page, server)


def test_a_claim_with_its_evidence_and_plot(page, server):
    for path in (BUDGETS / "gauge-block-metas.yaml", *COMPARISONS.glob("euromet-l-k1-steel.*")):
        shutil.copy(path, server.folder)
    press(page, "CMC", "link")
    choices = {
        "budget": "gauge-block-metas.yaml",
        "evidence": "euromet-l-k1-steel.yaml",
        "lab": "METAS",
    }
    for option, value in choices.items():
        task(page).locator(f"[data-option={option}]").select_option(value)
    field(page, "From").fill("0.5 mm")
    expect(task(page).locator("[data-part=advice]")).to_contain_text("the other end")
    field(page, "To").fill("100 mm")
    budget, evidence = (server.folder / choices[key] for key in ("budget", "evidence"))
    claim = gumcore.cmc(budget, over="L=0.5 mm..100 mm", evidence=evidence, lab="METAS")
    expect(result(page)).to_contain_text(claim.statement.replace("e-6", " × 10⁻⁶"))
    assert ("NOT supported" in result(page).inner_text()) is not claim.supported
    assert b"<svg" in plot(page)
    assert json.loads(downloaded(page, "KCDB entry, JSON")) == claim.to_dict()["kcdb"]
    assert_the_command_line_agrees(page, server)


@pytest.mark.parametrize("example", ["gum-h1-end-gauge", "euromet-l-k1-steel"])
def test_every_control_has_a_name_and_the_page_fits_a_laptop(page, example):
    open_example(page, example)
    result(page)
    nameless = """[...document.querySelectorAll("input, select, textarea, button")]
        .filter(e => !(e.ariaLabel || e.labels.length || (e.matches("button") && e.textContent)))
        .filter(e => e.checkVisibility()).map(e => e.outerHTML)"""
    assert page.evaluate(nameless) == []
    for part in (page.locator("main"), task(page).locator(".form")):
        assert part.evaluate("e => e.scrollWidth <= e.clientWidth")
