from playwright.sync_api import expect


def test_compare_fills_in_survives_a_touch_stops_and_continues(visit):
    tab = visit(
        '/compare?seed=3&compare_rounds=32&pairs=["grover/threshold","x/standard"]', settle=False
    )

    def found():
        return len(tab.trace(0, "X, standard")["x"])

    expect(tab.page.get_by_role("cell", name="X, standard")).to_be_visible()
    tab.page.wait_for_function("document.querySelector('.tq-plot')?.data?.[1].x.length")
    before = found()
    tab.text("^Present$").click()
    expect(tab.page.locator('[data-testid="stSidebar"]')).to_be_hidden()
    assert found() >= before
    tab.button("Stop").click()
    expect(tab.button("Continue")).to_be_visible()
    tab.settle()
    kept = found()
    assert before <= kept < 32
    tab.button("Continue").click()
    tab.page.wait_for_function(f"document.querySelector('.tq-plot').data[1].x.length > {kept}")
    tab.button("Stop").click()
