from playwright.sync_api import expect


def test_search_steps_through_its_probes_and_shows_its_cost(visit):
    tab = visit("/search?rounds=8")
    expect(tab.text("The search found the peak")).to_be_visible()
    assert len(tab.trace(0, "Probes")["x"]) > 3
    tab.slider("Step").press("Home")
    tab.button("Next").click()
    expect(tab.text("Probe 2 of .* grow to 1 round")).to_be_visible()
    assert len(tab.settle().trace(0, "Probes")["x"]) == 1
    tab.page.get_by_role("slider", name="Shots").focus()
    for _ in range(9):
        tab.page.keyboard.press("ArrowLeft")
    expect(tab.text("Noise misled the search")).to_be_visible()
    expect(tab.page.get_by_text("probes sampled")).to_have_count(2)
    tab.text("^Cost$").click()
    expect(tab.text("With more rounds")).to_be_visible()
    tab.text("^Baseline$").click()
    expect(tab.text("Dürr and Høyer")).to_be_visible()


def test_a_study_runs_from_the_form_and_its_folder_opens_again(visit, tmp_path):
    tab = visit("/study?study=figure-1")
    expect(tab.text("preview, 1 graph, exact")).to_be_visible()
    tab.page.get_by_role("button", name="Your own sweep").first.click()
    tab.page.get_by_role("textbox", name="Size n").fill("8")
    tab.button("Use this sweep").click()
    tab.page.keyboard.press("Escape")
    tab.settle().fill("Folder", str(tmp_path / "mine"))
    expect(tab.text("6 graphs: about")).to_be_visible()
    tab.settle().button("Start").click()
    expect(tab.text("Finished: 6 graphs")).to_be_visible()
    expect(tab.page.get_by_text("3 graphs, exact, best found angles", exact=True)).to_have_count(2)
    curve = tab.settle().trace(0, "Threshold")
    assert (tmp_path / "mine" / "figure.html").exists()

    other = visit("/study?study=figure-1")
    other.fill("Folder", str(tmp_path / "mine"))
    expect(other.text("Densest subgraph, n = 8")).to_be_visible()
    other.settle().page.reload()
    expect(other.text("Finished: 6 graphs")).to_be_visible()
    assert other.settle().trace(0, "Threshold") == curve
