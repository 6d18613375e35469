"""A view as a versioned JSON file."""

import json
from typing import Any

from thqaoa_core import Graph, InputError
from thqaoa_core.formats.spectrum_table import MAX_LEVELS
from thqaoa_core.problems.graph import MAX_LABEL_LENGTH, clean_label
from thqaoa_ui.model.sources import CANVAS, Recipe, Source, Stored, ValueTable
from thqaoa_ui.model.view import DEFAULTS, View, made_consistent, with_settings

KIND = "thqaoa-view"
VERSION = 1


def source_to_data(source: Source) -> dict[str, Any]:
    if isinstance(source, ValueTable):
        return {"name": source.name, "values": source.values, "counts": source.counts}
    data: dict[str, Any] = {"name": source.name, "labels": source.graph.labels}
    data["edges"] = [(i, j) if w == 1 else (i, j, w) for i, j, w in source.graph.edges]
    if isinstance(source, Stored):
        return data | {"positions": source.positions}
    recipe = {"family": source.family, "seed": source.seed, "weights": source.weights}
    return data | {"recipe": recipe | dict(source.parameters)}


def _typed(value: Any, *kinds: type) -> Any:
    if type(value) not in kinds:
        raise TypeError(value)
    return value


def _source_from(data: dict[str, Any]) -> Source:
    name = clean_label(data.get("name", "Graph"))[:MAX_LABEL_LENGTH]
    if "values" in data:
        values = tuple(float(_typed(value, int, float)) for value in data["values"][:MAX_LEVELS])
        table = ValueTable(name, values, tuple(_typed(count, int) for count in data["counts"]))
        _ = table.spectrum
        return table
    labels = tuple(map(clean_label, data["labels"]))
    if not all(0 < len(label) <= MAX_LABEL_LENGTH for label in labels):
        raise InputError(f"A vertex needs a label of 1 to {MAX_LABEL_LENGTH} characters.")
    edges = [
        (_typed(i, int), _typed(j, int), _typed([*w, 1][0], int, float))
        for i, j, *w in data["edges"]
    ]
    graph = Graph(labels, tuple(edges))
    # The stored edges decide, should a library's generator ever change.
    if "recipe" in data and (recipe := Recipe.of(**data["recipe"])).graph == graph:
        return recipe
    if data.get("positions") is None:
        return Stored(name, graph)
    positions = tuple(
        (min(max(round(x), 0), CANVAS[0]), min(max(round(y), 0), CANVAS[1]))
        for (x, y), _ in zip(data["positions"], labels, strict=True)
    )
    return Stored(name, graph, positions)


def source_from_data(data: Any) -> Source:
    """From untrusted JSON."""
    try:
        return _source_from(data)
    except InputError:
        raise
    except (KeyError, TypeError, ValueError, AttributeError, OverflowError):
        raise InputError("The stored graph is damaged.") from None


def restored(source: Source, settings: dict[str, Any]) -> tuple[View, list[str]]:
    """A sane view from untrusted settings, with a notice for each thing that had to change."""
    view, refused = with_settings(View(source), settings)
    view, notices = made_consistent(view)
    if refused:
        names = ", ".join(name[:30] for name in refused[:8])
        notices.insert(0, f"These settings were damaged or unknown, so defaults are used: {names}.")
    return view, notices


def view_to_json(view: View) -> str:
    settings = {name: view[name] for name in DEFAULTS}
    document = {"format": KIND, "version": VERSION, "settings": settings}
    return json.dumps(document | {"graph": source_to_data(view.source)}, ensure_ascii=False) + "\n"


def is_saved_view(text: str) -> bool:
    return text.lstrip().startswith("{") and f'"{KIND}"' in text


def view_from_json(text: str) -> tuple[View, list[str]]:
    try:
        document = json.loads(text)
    except (ValueError, RecursionError) as error:
        raise InputError(f"The saved view is damaged: {error}.") from None
    if not isinstance(document, dict) or not isinstance(document.get("settings"), dict):
        raise InputError("The saved view is damaged: it has no settings.")
    if document.get("version") != VERSION:
        raise InputError("This view has an unknown version. Upgrade thqaoa to open it.")
    return restored(source_from_data(document.get("graph")), document["settings"])
