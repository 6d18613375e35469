"""Pajek networks."""

import re

from thqaoa_core.formats.builder import Builder, Content
from thqaoa_core.formats.numbers import to_number
from thqaoa_core.formats.source import Source, fault, quoted, whole


def looks_like(source: Source) -> bool:
    return re.search(r"^\*vertices\b", source.opening, re.IGNORECASE | re.MULTILINE) is not None


def _check_matrix(rows: int, height: int, line: int) -> None:
    if rows not in (0, height):
        raise fault(line, "the matrix ends early. The file is cut short.")


def read(source: Source) -> Content:
    builder, section, matrix_row, line = Builder(source), "", 0, 1
    names: dict[str, str] = {}
    first_mode = height = 0
    for line, text in source.lines():
        words = [word.strip('"') for word in re.findall(r'"[^"]*"|\S+', text)]
        if section in ("*edges", "*arcs") and re.fullmatch(r"\d+:", words[0]):
            words = words[1:] or words  # The number of its relation.
        if text.lstrip().startswith("*"):
            _check_matrix(matrix_row, height, line)
            section, matrix_row = words[0].lower().partition(":")[0], 0
            if section not in ("*network", "*vertices") and (
                (section == "*matrix" and builder.listed) or ":" in text
            ):
                source.note("The file names relations. An edge in any of them is an edge.")
            if section in ("*partition", "*vector") or (section == "*vertices" and builder.labels):
                source.note(f"Everything from line {line} on was not used.")
                break
            if section == "*vertices":
                builder.number_vertices(whole("".join(words[1:2]), line, "the count"), 1, line)
                # A two-mode network has a row for each vertex of its first mode.
                first_mode = whole(words[2], line, "the count") if len(words) > 2 else 0
                height = first_mode or len(builder.labels)
        elif section == "*vertices":
            names[builder.numbered(words[0], line)] = "".join(words[1:2])
        elif section in ("*edges", "*arcs") and len(words) > 1:
            # Drawing options, such as "c Blue", may stand where the weight would.
            has_weight = len(words) == 3 or (len(words) > 3 and to_number(words[2]) is not None)
            u, v = (builder.numbered(word, line) for word in words[:2])
            builder.edge(u, v, words[2] if has_weight else None, line)
        elif section in ("*edgeslist", "*arcslist"):
            for word in words[1:]:
                builder.edge(
                    builder.numbered(words[0], line), builder.numbered(word, line), None, line
                )
        elif section == "*matrix" and len(words) == len(builder.labels) - first_mode:
            matrix_row += 1
            for column, word in enumerate(words, 1 + first_mode):
                if weight := source.number(word, line, "the entry"):
                    builder.edge(builder.numbered(str(matrix_row), line), str(column), weight, line)
        elif builder.labels:
            raise fault(
                line, f"{quoted(text.strip())} does not fit in the section {quoted(section)}."
            )
        if section.startswith("*arcs") and words[0].lower() != section:
            builder.drop_directions()
    _check_matrix(matrix_row, height, line)
    for key, name in names.items():
        builder.rename(key, name, line)
    return builder.graph()
