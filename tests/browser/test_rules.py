from urllib.parse import urlsplit

from playwright.sync_api import expect

from tests.browser.driver import engine_result


def test_a_typed_rule_follows_its_slider_and_comes_back_from_its_link(visit):
    tab = visit("/rules")
    box, opening = tab.page.get_by_role("textbox", name="Rule"), tab.readout().inner_text()
    box.fill("beta = <b>1</b>")
    expect(tab.page.locator(".tq-marks mark")).to_have_text("<")
    expect(tab.readout()).to_have_text(opening)

    box.fill("")
    box.press_sequentially(r"\beta_j = \frac{\pi}{2} + c; gamma = beta")
    expect(tab.page.locator("math").first).to_have_text("βj=π2+c")
    typed = tab.settle().readout().inner_text()
    tab.hold("c", 0.56, 0.7)
    expect(tab.readout()).not_to_have_text(typed)
    tab.page.mouse.up()
    moved = tab.settle().readout().inner_text()
    assert moved == f"{engine_result(tab.view.changed(angles='rule')).ratio:.4f}"

    again = visit("/rules?" + urlsplit(tab.page.url).query)
    expect(again.readout()).to_have_text(moved)
    again.button("Pin").click()
    again.button("Optimise").click()
    expect(again.readout()).to_have_text(f"{engine_result(again.view).ratio:.4f}")
    assert f"{again.settle().trace(0, 'A')['y'][2]:.4f}" == moved
    again.button("Try on 100 graphs").click()
    expect(again.text("On 100 graphs")).to_be_visible()
    worst = again.settle().trace(1, "Yours")["y"][0]
    again.button("Open the worst graph").click()
    again.button("Send to Explore").click()
    expect(again.slider("Beta")).to_be_visible()
    assert (again.settle().view.angles, again.readout().inner_text()) == ("rule", f"{worst:.4f}")


def test_the_hunt_opens_a_graph_where_standard_wins_and_claims_take_a_typed_r(visit):
    tab = visit("/rules?rules_tab=claims")
    expect(tab.page.get_by_text("✓ Holds")).to_have_count(7)
    tab.fill("Your own r", "3/4")
    expect(tab.page.get_by_text("Not checked here")).to_have_count(3)
    tab.text("^Many graphs$").click()
    tab.choose("What to try", "Hunt: Threshold beats standard")
    tab.button("Hunt for a counterexample").click()
    expect(tab.text("✗ Fails")).to_be_visible()
    tab.page.get_by_role("link", name="Open it in Compare").click()
    expect(tab.text("tandard wins")).to_be_visible()
    assert tab.settle().view.graph.n <= 12
