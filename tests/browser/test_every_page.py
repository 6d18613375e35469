import pytest
from axe_playwright_python.sync_playwright import Axe
from playwright.sync_api import expect

from thqaoa_ui.model.paths import PAGES


def serious_violations(tab):
    violations = Axe().run(tab.page).response["violations"]
    return [
        (v["id"], v["nodes"][0]["html"][:200])
        for v in violations
        if v["impact"] in ("serious", "critical")
    ]


@pytest.mark.parametrize("name", sorted(page.stem for page in PAGES.glob("*.py")))
def test_as_a_fresh_servers_first_request_light_dark_and_on_a_phone(name, visit, fresh_server):
    with fresh_server() as fresh:
        tab = visit(f"/{name.replace('explore', '')}?v=2&rounds=2&compare_rounds=2", on=fresh)
        expect(tab.page.get_by_role("link", name="Learn")).to_be_visible()
        expect(tab.page.locator('[data-testid="stException"]')).to_have_count(0)
        assert tab.view.rounds == 2
        assert serious_violations(tab) == []

        tab.page.emulate_media(color_scheme="dark")
        tab.page.set_viewport_size({"width": 390, "height": 800})
        tab.settle()
        assert serious_violations(tab) == []
        assert tab.page.locator('[data-testid="stMain"]').evaluate(
            "(m) => m.scrollWidth <= m.clientWidth"
        )
        lefts = tab.page.locator(".tq-panel").evaluate_all(
            "(all) => all.map((p) => p.getBoundingClientRect().x)"
        )
        assert max(lefts, default=0) < 60
        tab.page.close()
        assert "Traceback" not in fresh.log
