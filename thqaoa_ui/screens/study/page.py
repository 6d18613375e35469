"""Recompute the paper's figures, or any other sweep."""

import hashlib
import os
import tempfile
from pathlib import Path

import streamlit as st

from thqaoa_core import InputError
from thqaoa_core.study.folder import SETTINGS_FILE, read_folder, results_text
from thqaoa_core.study.tasks import Row
from thqaoa_ui.compute import room
from thqaoa_ui.compute.jobs import Job
from thqaoa_ui.model import wording
from thqaoa_ui.plots import study_folder as studies
from thqaoa_ui.plots.study import study_figures, study_html
from thqaoa_ui.screens.study import form as study_form
from thqaoa_ui.widgets import components, controls, job_tray, session


def show() -> None:
    def open_folder(text: str) -> None:
        """A folder that already holds a study shows that study."""
        session.update(study_folder=text)
        if typed := text.strip():
            try:
                if (Path(typed).expanduser() / SETTINGS_FILE).exists():
                    study_form.adopt(read_folder(Path(typed).expanduser())[0])
            except (InputError, OSError, RuntimeError) as error:
                session.notify(str(error))

    with st.sidebar:
        study_form.show()
    study = study_form.chosen_study(session.view())
    name = hashlib.sha256(study.to_toml().encode()).hexdigest()[:8]
    scheduler = None

    if room.is_shared():
        # Removed when the visit ends. A visitor never names anything on the server.
        if "study_scratch" not in st.session_state:
            st.session_state.study_scratch = tempfile.TemporaryDirectory(ignore_cleanup_errors=True)
        folder = Path(st.session_state.study_scratch.name, name)
    else:
        folder = Path("studies", name)
        with st.sidebar:
            typed = controls.tied(
                st.text_input,
                "Folder",
                "study_folder",
                session.view().on_study.study_folder,
                open_folder,
                placeholder=str(folder),
                help=(
                    "Results are saved here as they arrive. Name a study's folder to open or"
                    " resume it."
                ),
            )
            help_text = "The address of a Dask scheduler. Empty uses this machine's cores."
            scheduler = st.text_input(
                "Scheduler", key="scheduler", persist_state="session", help=help_text
            )
        folder = Path(os.path.expanduser(typed.strip())) if typed.strip() else folder

    vertices = sum(sum(s.n) * len(s.q) * len(s.k) * len(s.problem) for s in study.sweeps)
    if room.is_shared() and vertices > room.MAX_STUDY_VERTICES:
        raise InputError(
            "This study is too large for a shared server. Use fewer or smaller graphs."
        )
    seconds, forecast = studies.forecast(study)
    too_long = room.is_shared() and seconds > room.MAX_STUDY_SECONDS
    with controls.header("Study"):
        started = st.button(
            "Start", type="primary", disabled=too_long, help="Run the study, or resume it."
        )
        title, status = f"**{wording.plain(study.title)}.**", st.empty()
        status.markdown(f"{title} {forecast}")
    if too_long:
        st.info(
            f"A shared server runs studies of up to {room.MAX_STUDY_SECONDS} s. Use fewer graphs."
        )

    def run(job: Job[list[Row]]) -> list[Row]:
        return studies.run_to_folder(study, folder, scheduler, job.progress, job.keep)

    rows: list[Row] = []
    if started and not too_long:
        job_tray.resume("study")
    if (started and not too_long) or job_tray.has("study", (study, folder)):
        rows = (
            job_tray.watch("study", (study, folder), "Running the study", run, heavy=True).value
            or []
        )
    elif os.path.exists(folder / SETTINGS_FILE):
        stored, rows = read_folder(folder)
        if stored != study:
            raise InputError(f"{folder} holds a different study. Choose another folder.")

    if rows:
        status.markdown(f"{title} {studies.completeness(study, rows)}")
    if not (figures := study_figures(study, rows)):
        raise job_tray.Waiting(
            "The figure appears here, graph by graph, once the study has started."
        )
    components.plots(
        "study", figures, columns=2 if len(figures) in (2, 4) else min(len(figures), 3)
    )
    with st.container(horizontal=True, vertical_alignment="center"):
        for file, write in (
            ("results.csv", lambda: results_text(rows)),
            ("figure.html", lambda: study_html(study, rows)),
            (SETTINGS_FILE, study.to_toml),
        ):
            st.download_button(file, write, file, on_click="ignore", icon=":material/download:")
        st.caption(
            "Lines are means. Bands run from the lowest graph to the highest. Standard angles are"
            " the best found."
        )
