"""qbsolv's QUBO files: `p qubo 0 n diagonals couplers`, then `i j value` lines that count once."""

import re
from itertools import islice

from thqaoa_core.formats.builder import Builder, Content
from thqaoa_core.formats.counted_lists import dimacs_rows
from thqaoa_core.formats.source import Source, fault, quoted, whole


def looks_like(source: Source) -> bool:
    return [word.lower() for word in next(dimacs_rows(source), (1, []))[1][:2]] == ["p", "qubo"]


def read(source: Source) -> Content:
    line, words = next(dimacs_rows(source), (1, []))
    if len(words) != 6 or not looks_like(source):
        raise fault(line, "a qbsolv file starts with a line such as 'p qubo 0 4 4 6'.")
    n, diagonals, couplers = (whole(word, line, "a count") for word in words[3:])
    source.as_qubo = True
    builder = Builder(source)
    builder.number_vertices(n, 0, line)
    for number, row in islice(dimacs_rows(source), 1, None):
        if len(row) != 3:
            raise fault(number, f"expected two variables and a value, not {quoted(' '.join(row))}.")
        builder.edge(
            builder.numbered(row[0], number), builder.numbered(row[1], number), row[2], number
        )
    for key, label in re.findall(r"(?m)^c label (\d+) (.+)", source.text):
        if key in builder.places:
            builder.rename(key, label, line)
    builder.check_edge_count(diagonals + couplers, line)
    return builder.graph()
