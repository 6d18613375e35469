"""DIMACS formulas: .cnf, and .wcnf with or without its `p` line."""

from collections.abc import Iterator
from itertools import islice

from thqaoa_core.formats.numbers import is_whole
from thqaoa_core.formats.source import Row, Source, fault, quoted, whole
from thqaoa_core.problems.graph import MAX_VERTICES, check_weight
from thqaoa_core.problems.maxsat import MAX_CLAUSES, Formula
from thqaoa_core.support.errors import InputError


def _rows(source: Source) -> Iterator[Row]:
    for line, text in source.all_lines():
        if text.strip() == "%" and line > source.first_lines[0][0]:  # SATLIB's ending.
            return
        if (words := text.split()) and not words[0].lower().startswith(("c", "#", "%")):
            yield line, words


def looks_like(source: Source) -> bool:
    rows = [words for _, words in islice(_rows(source), 60)]
    if rows and rows[0][0].lower() == "p":
        return "".join(rows[0][1:2]).lower() in ("cnf", "wcnf")
    if source.suffix in (".cnf", ".wcnf") or source.problem == "maxsat":
        return True
    is_clauses = all(
        row[-1] == "0" and "0" not in row[1:-1] and all(map(is_whole, row[1:])) for row in rows
    )
    return (
        is_clauses
        and len(rows) > 1
        and any(word[0] == "-" for row in rows for word in row[1:2])
        and all(is_whole(row[0]) or row[0] == "h" for row in rows)
    )


def _clauses(rows: Iterator[Row], is_weighted: bool) -> Iterator[Row]:
    """Each ends at a 0, wherever the lines break."""
    start, words = 0, list[str]()
    for line, row in rows:
        for word in row:
            start = start or line
            if word != "0" or (is_weighted and not words):
                words.append(word)
            else:
                yield start, words
                start, words = 0, []
    if words and words != ["0"]:
        raise fault(start, "the last clause does not end in 0. The file may be cut short.")


def _weight(source: Source, word: str, line: int, top: float | None) -> float:
    weight = None if word.lower() == "h" else source.number(word, line)
    if weight is None or (top is not None and weight >= top):
        raise fault(
            line,
            "this is a hard clause, and every solution is allowed here. Give it an ordinary weight"
            " above the sum of the soft ones, and leave the top weight out of the p line.",
        )
    try:
        check_weight(weight)
    except InputError as error:
        raise fault(line, str(error)) from None
    return weight


def read(source: Source) -> Formula:
    rows, (line, header) = _rows(source), next(_rows(source), (1, [""]))
    n = count = top = None
    if header[0].lower() == "p":
        if len(header) not in (4, 5) or header[1].lower() not in ("cnf", "wcnf"):
            raise fault(line, "a formula starts with a line such as 'p cnf 20 91'.")
        n, count = (whole(word, line, "a count") for word in header[2:4])
        is_weighted, top = (
            header[1].lower() == "wcnf",
            header[4:] and source.number(header[4], line),
        )
        next(rows)
    else:
        firsts = [words[0] for _, words in islice(_rows(source), MAX_CLAUSES)]
        is_weighted = source.suffix != ".cnf" and not any(word[0] == "-" for word in firsts)
        if is_weighted and source.suffix != ".wcnf":
            source.note(
                "The first number of a clause was read as its weight. If it is a variable,"
                " add a 'p cnf' line."
            )
    if not 0 <= (n or 0) <= MAX_VERTICES:
        raise fault(line, f"the limit is {MAX_VERTICES:,} variables. Use a smaller formula.")
    clauses, weights, limit = list[tuple[int, ...]](), [], MAX_VERTICES if n is None else n
    for number, words in _clauses(rows, is_weighted):
        if not words and len(clauses) == count:
            continue  # A stray 0 after the last clause.
        weights.append(_weight(source, words[0], number, top or None) if is_weighted else 1.0)
        clauses.append(tuple(whole(word, number, "a variable") for word in words[is_weighted:]))
        if wrong := [v for v in clauses[-1] if not 0 < abs(v) <= limit]:
            bound = "of the limit" if n is None else "that the header declares"
            raise fault(
                number, f"variable {quoted(str(abs(wrong[0])))} is not among the {limit:,} {bound}."
            )
        if len(clauses) > MAX_CLAUSES:
            raise fault(number, f"the limit is {MAX_CLAUSES:,} clauses. Use a smaller formula.")
    if count not in (None, len(clauses)):
        raise fault(
            line,
            (
                f"the header declares {count:,} clauses, but {len(clauses):,} follow. The file"
                " is cut short, or the header is wrong."
            ),
        )
    if not all(clauses):
        source.note("An empty clause is never met.")
    used = max((abs(v) for clause in clauses for v in clause), default=0)
    return Formula(used if n is None else n, tuple(clauses), tuple(weights))
