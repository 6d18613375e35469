"""A study's folder: `study.toml` and `results.csv`. The results file is also its checkpoint."""

import csv
import io
from collections.abc import Iterable
from contextlib import suppress
from pathlib import Path

from thqaoa_core.study.rows import COLUMNS, FIRST_COLUMNS, Row
from thqaoa_core.study.settings import Study, study_from_toml
from thqaoa_core.support.atomic import write_atomically
from thqaoa_core.support.errors import InputError

SETTINGS_FILE, RESULTS_FILE, FIGURE_FILE = "study.toml", "results.csv", "figure.html"
# Windows cannot replace a file that a spreadsheet holds open. Until it can, the rows go here.
WAITING_FILE = "results-newer.csv"
_NUMBERS = ("sweep", "n", "graph", "rounds", "optimum")
_NUMBERS_OR_EMPTY = ("q", "ratio")


def results_text(rows: Iterable[Row]) -> str:
    buffer = io.StringIO()
    writer = csv.DictWriter(buffer, COLUMNS, lineterminator="\n")
    writer.writeheader()
    writer.writerows(rows)
    return buffer.getvalue()


def _parse_results(path: Path) -> list[Row]:
    """Columns are found by name. One that an older release did not write is left empty."""
    reader = csv.DictReader(io.StringIO(path.read_text("utf-8-sig", errors="replace")))
    rows = []
    try:
        columns = reader.fieldnames or ()
        if missing := [name for name in FIRST_COLUMNS if name not in columns]:
            raise ValueError(f"the column {missing[0]} is missing")
        if unknown := [name for name in columns if name not in COLUMNS]:
            raise ValueError(f"the column {unknown[0]!r} is unknown, and would be lost")
        for row in reader:
            if len(row) != len(columns) or None in row.values():
                raise ValueError("the row has the wrong number of cells")
            for column in (*_NUMBERS, *filter(row.get, _NUMBERS_OR_EMPTY)):
                float(row[column])
            rows.append(dict.fromkeys(COLUMNS, "") | row)
    except (ValueError, csv.Error) as error:
        raise InputError(
            f"{path}, line {reader.line_num}: {error}. Restore the file, or remove it to start"
            " again."
        ) from None
    return rows


def results_path(folder: Path) -> Path:
    return folder / (WAITING_FILE if (folder / WAITING_FILE).exists() else RESULTS_FILE)


def save_results(folder: Path, rows: Iterable[Row]) -> None:
    text = results_text(rows)
    try:
        write_atomically(folder / RESULTS_FILE, text.encode())
    except OSError:
        save(folder / WAITING_FILE, text)
    else:
        with suppress(OSError):
            (folder / WAITING_FILE).unlink()


def read_folder(folder: Path) -> tuple[Study, list[Row]]:
    try:
        study = study_from_toml((folder / SETTINGS_FILE).read_bytes())
        results = results_path(folder)
        return study, _parse_results(results) if results.exists() else []
    except (OSError, ValueError) as error:
        if isinstance(error, InputError):
            raise
        raise InputError(
            f"{folder} holds no readable {SETTINGS_FILE}. Choose a study's folder."
        ) from None


def claim_folder(folder: Path, study: Study) -> list[Row]:
    """Prepare the folder for this study, and return the rows that it already has."""
    try:
        if (folder / SETTINGS_FILE).exists():
            stored, rows = read_folder(folder)
            if stored == study:
                for draft in folder.glob(f".{RESULTS_FILE}.*.tmp"):
                    draft.unlink(missing_ok=True)
                return rows
        elif not any((folder / name).exists() for name in (RESULTS_FILE, FIGURE_FILE)):
            folder.mkdir(parents=True, exist_ok=True)
            save(folder / SETTINGS_FILE, study.to_toml())
            return []
    except OSError as error:
        raise InputError(f"Cannot use the folder {folder}: {error.strerror}.") from None
    raise InputError(f"{folder} holds a different study. Choose another folder.")


def save(path: Path, text: str) -> None:
    try:
        write_atomically(path, text.encode())
    except OSError as error:
        raise InputError(f"Cannot write {path}: {error.strerror}.") from None
