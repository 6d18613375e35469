from playwright.sync_api import expect


def test_a_lesson_checks_a_prediction_and_opens_in_explore(visit):
    tab = visit("/learn?lesson=mixing")
    tab.button("Next").click()
    expect(tab.slider("Threshold")).to_be_visible()
    expect(tab.slider("Rounds")).to_be_hidden()
    tab.settle().page.get_by_label("Your prediction").fill("0.1")
    tab.button("Try it").click()
    expect(tab.text("You said 0.1. It is 0.781")).to_be_visible()
    r = tab.settle().readout("Unmarked share r").inner_text()
    tab.page.reload()
    expect(tab.readout("Unmarked share r")).to_have_text(r)
    tab.settle().page.get_by_role("link", name="Open in Explore").click()
    expect(tab.slider("Rounds")).to_be_visible()
    expect(tab.readout("Unmarked share r")).to_have_text(r)


def test_present_keeps_the_keys_the_list_and_the_theme(visit):
    tab = visit("/learn?lesson=overshoot&presenting=true")
    tab.page.keyboard.press("ArrowRight")
    expect(tab.readout("Chance above threshold")).to_have_text("0.9453")
    expect(tab.page.get_by_role("button", name="Glossary")).to_be_visible()
    tab.settle().page.get_by_role("button", name="Lessons").click()
    expect(tab.text("What a round costs")).to_be_visible()
    tab.page.keyboard.press("Escape")
    assert tab.settle().view.presenting
    tab.page.keyboard.press("Escape")
    expect(tab.page.locator('[data-testid="stSidebar"]')).to_be_visible()

    tab.page.get_by_role("button", name="Main menu").click()
    tab.page.get_by_role("menuitemradio", name="Dark").click()
    try:
        other = visit("/search")
        expect(other.page.locator(".stApp")).to_have_css("color-scheme", "dark")
        menu = other.page.get_by_test_id("stTopNavSection").locator("p").first
        assert menu.evaluate("(p) => getComputedStyle(p, '::after').content") == '": Search"'
    finally:
        tab.page.evaluate("localStorage.clear()")
