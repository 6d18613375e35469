"""The three tabs of the Rules page."""

import streamlit as st

from thqaoa_core.checks.angle_claims import own_schedule
from thqaoa_core.checks.claims import CLAIMS, Attempt, Case, attempt
from thqaoa_core.checks.verdict import Verdict
from thqaoa_core.problems import PROBLEMS
from thqaoa_core.simulate import grover
from thqaoa_core.simulate.result import about
from thqaoa_core.simulate.schedule import Schedule, parse_angles
from thqaoa_core.support import notation
from thqaoa_ui.compute.jobs import Job
from thqaoa_ui.model import wording
from thqaoa_ui.model.links import view_to_query
from thqaoa_ui.model.paths import PAGES
from thqaoa_ui.model.sources import Recipe
from thqaoa_ui.model.view import View
from thqaoa_ui.plots import style
from thqaoa_ui.screens.rules.figures import verdict_figure
from thqaoa_ui.widgets import components, current, job_tray, session
from thqaoa_ui.widgets.controls import setting

HUNTED_GRAPHS = 1000
_BADGES = {
    True: ":blue-badge[✓ Holds]",
    False: ":orange-badge[✗ Fails]",
    None: ":gray-badge[Not applicable]",
}


def _case(rounds: int) -> tuple[object, Case]:
    view = session.view()
    if view.on_rules.typed_share is not None:
        return view.on_rules.typed_share, Case(view.on_rules.typed_share, rounds)
    posed = current.posed()
    case = Case.of(posed.objective, posed.spectrum, rounds, view.threshold)
    return (posed.key, case.threshold), case


def _caveat(case: Case) -> str:
    return " The spectrum is an estimate, and so are these chances." * case.is_estimate


def _card(key: str, title: str, verdict: Verdict | None, note: str) -> None:
    with st.container(border=True, key=f"card_{key}", height="stretch", gap="xsmall"):
        st.markdown(f"{_BADGES[verdict.holds] if verdict else ':gray-badge[Waiting]'} **{title}**")
        if verdict:
            st.caption(verdict.text)
        if verdict and verdict.series:
            components.plots(f"plot_{key}", [verdict_figure(verdict, note)])


def claims() -> None:
    key, case = _case(session.view().rounds)

    def check_all(job: Job[dict[str, Verdict]]) -> dict[str, Verdict]:
        verdicts = job.value or {}
        for done, (name, claim) in enumerate(CLAIMS.items()):
            job.progress(done / len(CLAIMS))
            if name not in verdicts:
                part = job.progress.part(done / len(CLAIMS), (done + 1) / len(CLAIMS))
                job.keep(verdicts := verdicts | {name: claim.check(case, part)})
        return verdicts

    verdicts = (
        job_tray.watch("claims", (key, case.rounds), "Checking the claims", check_all).value or {}
    )
    where = f"threshold {case.threshold:.10g}, " if case.spectrum else ""
    equals = "≈" if case.is_estimate else "="
    st.markdown(
        f"Checked at {where}p = {case.rounds:,} and 1 − r {equals} {notation.quantity(case.share)}."
        + _caveat(case)
    )
    for place, (name, claim) in enumerate(CLAIMS.items()):
        if place % 2 == 0:
            columns = st.columns(2)
        with columns[place % 2]:
            note = style.quality(case.spectrum) if case.spectrum and claim.needs_spectrum else ""
            _card(name, claim.title, verdicts.get(name), note)


def schedule() -> None:
    left, right = st.columns([2, 3], gap="medium")
    with left:
        help_text = "One angle a round, separated by commas or lines."
        betas = setting(
            st.text_area,
            "Betas",
            "own_betas",
            placeholder="pi, pi, pi/2",
            max_chars=4000,
            help=help_text,
        )
        gammas = setting(
            st.text_area,
            "Gammas",
            "own_gammas",
            placeholder="pi, pi, 1.2",
            max_chars=4000,
            help=help_text,
        )
    if not (betas.strip() and gammas.strip()):
        right.info("Paste both lists of angles to see how far they are from the best.")
        return
    own = Schedule.of(parse_angles(betas), parse_angles(gammas))
    _, case = _case(len(own))
    verdict, spectrum = own_schedule(case.share, own), case.spectrum
    with right:
        st.markdown(
            f"**{'As good as the rule.' if verdict.holds else 'Below the rule.'}** {verdict.text}"
            + _caveat(case)
        )
        if spectrum:
            sides = spectrum.splits.at(spectrum.split(case.threshold))
            chances = (
                grover.marked_chance(case.share, own),
                grover.best_chance(case.share, len(own)),
            )
            yours, best = (spectrum.plotted_ratio(sides.expectation(chance)) for chance in chances)
            ratios = f"{about(spectrum)}{yours:.4f} against {about(spectrum)}{best:.4f}"
            st.markdown(f"At threshold {case.threshold:.10g}, that is a ratio of {ratios}.")
        components.plots(
            "own_schedule",
            [verdict_figure(verdict, style.quality(spectrum) if spectrum else "", 340)],
        )


def _show_counterexample(found: Attempt, claim: str) -> None:
    k = f", k = {found.k}" if found.k else ""
    st.markdown(
        f"Counterexample: {PROBLEMS[found.problem].title}{k} on G({found.n}, {found.q}) with seed"
        f" {found.seed}."
    )
    source, rounds = Recipe.of("gnp", found.seed, n=found.n, q=found.q), found.verdict.rounds or 1
    query = view_to_query(
        View(source, found.problem, found.k or 1, rounds=rounds).changed(compare_rounds=rounds + 2)
    )
    with st.container(horizontal=True):
        for page in ("explore", "compare"):
            st.page_link(
                PAGES / f"{page}.py", label=f"Open it in {page.title()} →", query_params=query
            )
    _card("found", CLAIMS[claim].title, found.verdict, "exact")


def hunt() -> None:
    seed = session.view().seed
    with st.container(horizontal=True, vertical_alignment="bottom"):
        claim = st.selectbox(
            "Claim",
            list(reversed(CLAIMS)),
            format_func=lambda name: CLAIMS[name].title,
            width=400,
            help="The claim to break.",
        )
        help_text = "Tries seeded random graphs with 6 to 12 vertices and 1 to 3 rounds."
        clicked = st.button("Hunt for a counterexample", type="primary", help=help_text)
    if not (clicked or job_tray.has("hunt", (claim, seed))):
        return

    def search(job: Job[tuple[int, Attempt | None]]) -> tuple[int, Attempt | None]:
        for number in range(job.value[0] if job.value else 0, HUNTED_GRAPHS):
            job.progress(number / HUNTED_GRAPHS)
            if (tried := attempt(claim, seed, number)).verdict.holds is False:
                return number + 1, tried
            job.keep((number + 1, None))
        return HUNTED_GRAPHS, None

    if clicked:
        job_tray.resume("hunt")
    slot = job_tray.watch("hunt", (claim, seed), "Hunting", search, heavy=True)
    tried, found = slot.value or (0, None)
    graphs = wording.counted(tried, "graph")
    if found or tried == HUNTED_GRAPHS:
        outcome = "" if found else " None breaks the claim."
        st.caption(f"Tried {graphs}.{outcome} Another random seed tries others.")
    else:
        st.caption(f"Tried {graphs} of {HUNTED_GRAPHS:,} so far.")
    if found:
        _show_counterexample(found, claim)
