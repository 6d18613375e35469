from playwright.sync_api import expect


def test_rules_on_a_graph_on_a_typed_r_and_on_a_schedule(visit):
    tab = visit("/rules")
    expect(tab.page.get_by_text("✓ Holds")).to_have_count(7)
    expect(tab.page.get_by_role("spinbutton", name="Rounds")).to_have_value("3")
    tab.fill("Your own r", "3/4")
    expect(tab.page.get_by_text("Not applicable")).to_have_count(3)
    tab.text("^Your schedule$").click()
    for name in ("Betas", "Gammas"):
        tab.page.get_by_role("textbox", name=name).fill("pi, pi")
        tab.page.keyboard.press("Control+Enter")
        tab.settle()
    expect(tab.text("0.7500 short")).to_be_visible()


def test_the_hunt_opens_a_graph_where_standard_wins(visit):
    tab = visit("/rules?rules_tab=hunt")
    tab.button("Hunt for a counterexample").click()
    expect(tab.text("✗ Fails")).to_be_visible()
    tab.page.get_by_role("link", name="Open it in Compare").click()
    expect(tab.text("standard wins")).to_be_visible()
    assert tab.settle().view.graph.n <= 12
