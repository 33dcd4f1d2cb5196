"""The figures and the errors in the rows of a budget, as only a browser shows them."""

from playwright.sync_api import expect

from tests.web.pages import assert_accessible, field, open_small_budget, result, task


def test_the_rows_follow_the_chosen_output_and_an_error_moves_nothing(page, server):
    open_small_budget(page, server)
    page.clock.install()
    row = task(page).locator("#quantity-x")
    field(page, "Equation 2").fill("z = 3*x")
    task(page).get_by_label("Figures for").select_option("z")
    expect(row.locator(".figures")).to_have_text("u 1.0 mmsensitivity 3share 100.0 %")
    button = task(page).get_by_role("button", name="Add a correlation")
    before = button.bounding_box()

    page.clock.pause_at(page.evaluate("Date.now() / 1000 + 60"))
    field(page, "Uncertainty of x").fill("2 mmm")
    page.clock.run_for(500)
    result(page, "waiting")  # it may be half typed
    expect(task(page).locator(".faulty")).to_have_count(0)
    page.clock.resume()
    field(page, "or a fixed k").fill("95")
    field(page, "Value of x").focus()
    expect(task(page).locator("[data-part=status]")).to_contain_text("There are 2 errors.")
    expect(row.locator(".problem")).to_contain_text('"mmm"')
    assert button.bounding_box() == before
    assert_accessible(page)
    task(page).get_by_role("button", name="Row x, uncertainty:").click()
    expect(field(page, "Uncertainty of x")).to_be_focused()
