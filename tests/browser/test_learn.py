from playwright.sync_api import expect


def test_a_lesson_checks_a_prediction_and_opens_in_explore(visit):
    tab = visit("/learn")
    tab.button("Next").click()
    expect(tab.slider("Threshold")).to_be_visible()
    expect(tab.slider("Rounds")).to_be_hidden()
    tab.page.get_by_label("Your prediction").fill("0.1")
    tab.button("Try it").click()
    expect(tab.text("You said 0.1. The engine finds 0.")).to_be_visible()
    r = tab.settle().readout("Unmarked share r").inner_text()
    tab.page.reload()
    expect(tab.readout("Unmarked share r")).to_have_text(r)
    tab.settle().page.get_by_role("link", name="Open in Explore").click()
    expect(tab.slider("Rounds")).to_be_visible()
    expect(tab.readout("Unmarked share r")).to_have_text(r)
