"""Lists, dicts and matrices as programs write or print them, and the statements around them."""

import re
from typing import Any

from thqaoa_core.formats import structure
from thqaoa_core.formats.brackets import Group, Link, Word, parse, parse_quickly
from thqaoa_core.formats.builder import Content
from thqaoa_core.formats.numbers import is_whole
from thqaoa_core.formats.source import Source, fault, quoted

_LONG = 100_000
_NOISE = re.compile(
    r"^(?:(?:import |from \S+ import |library\(|using |print\(|nx\.draw|plt\.).*|Out ?\[\d+\][:=]"
    r"|(?:const|let|var) )",
    re.MULTILINE,
)
_START = re.compile(
    r"^(?:>>> )?(?:[\w.]+ *(?:=|<-|:=|:)\s*)?"
    r"(?:[^\W\d][\w.]*(?:\(\s*(?:\w+ *= *)?(?:[\[({]|c\(|\))|\[\{)|\[|\{|\(\s*[\[(]"
    r"|\w+\.add_\w+\()",
    re.MULTILINE,
)
_BARE_TUPLES = re.compile(r"(?:\w+ *= *)?(?:\([^(),]++,[^()]++\)\s*,\s*)+(?:\([^()]*\)?\s*)?")
_CONSTANTS = {"true", "false", "none", "null", "na", "nan", "inf", "np.nan", "np.inf", "infinity"}
_SCALAR_TYPES = re.compile(r"((np|numpy)\.)?(u?int|float|str_|bool)\d*")
_WRAPPERS = re.compile(
    r"(as)?array|matrix|tensor|dataframe|\w*(view|graph)|(ordered|default)?dict|(frozen)?set"
    r"|matrixform|(csr|coo|csc)_(matrix|array)|sparse|from_numpy_(array|matrix)"
)
_SEQUENCES = ("c", "list", "rbind", "undirectededge", "directededge", "edge", "tuple")


def looks_like(source: Source) -> bool:
    opening = _NOISE.sub("", source.opening).strip()
    if re.search(r"(?m)^\[\d+,?\] +[^\s\[,]|\A\[[^\[\]\n]*\] +\[", opening):
        return False  # R's and igraph's printed places, or labels in brackets.
    start = _START.search(opening)
    if start is None:
        return _BARE_TUPLES.fullmatch(opening) is not None
    above = opening[: start.start()].splitlines()
    is_list_of_neighbours = len(re.findall(r"(?m)^\w+ *: *[\[{][^\[({]*$", opening)) > 1
    return not is_list_of_neighbours and all("=" in t or t.endswith(":") for t in above[1:])


def _r_matrix(cells: list[Any], options: dict[Any, Any], line: int) -> Group:
    rows, columns = (str(options.get(name, "")) for name in ("nrow", "ncol"))
    if not (given := rows or columns).isdecimal() or not 0 < int(given[:9]) <= len(cells):
        raise fault(line, "an R matrix needs nrow or ncol.")
    height = int(rows) if rows else len(cells) // int(columns)
    if len(cells) % height:
        raise fault(line, f"{len(cells)} entries do not fill {height} rows.")
    width, by_row = len(cells) // height, options.get("byrow") in ("TRUE", "T")
    cut = (
        cells[i * width : (i + 1) * width] if by_row else cells[i::height] for i in range(height)
    )
    return Group((Group(row, line) for row in cut), line)


def _called(name: str, given: list[Any], options: dict[Any, Any], line: int) -> Any:
    if _SCALAR_TYPES.fullmatch(name) and len(given) == 1:
        return given[0]
    name = name.rpartition(".")[2].lower()
    if name == "matrix" and given and isinstance(given[0], list) and given[0]:
        if isinstance(given[0][0], str):
            shape = dict(zip(("nrow", "ncol"), given[1:], strict=False))
            return _r_matrix(given[0], shape | options, line)
    elif name == "cbind" and all(isinstance(column, list) for column in given):
        return dict(zip(("source", "target", "weight"), given, strict=False)) | options
    if name == "range" and len(given) in (1, 2) and all(is_whole(str(n)) for n in given):
        return Group(map(str, range(*map(int, given))[:1001]), line)
    if name in _SEQUENCES and not options:
        return Group(given, line, "(" if "edge" in name else "[")
    if name in ("frame", "dict", "list") and not given:
        return options
    options = {key: value for key, value in options.items() if key not in ("dtype", "device")}
    if _WRAPPERS.fullmatch(name) and len(given) < 2 and not options:
        return given[0] if given else None
    if name == "graph" and len(given) == 2 and not options:
        return {"nodes": given[0], "edges": given[1]}
    if name == "dataframe" and len(given) == 1:
        return {"data": given[0]} | options
    raise fault(line, f"the call {quoted(name)} is not understood. Paste the list itself.")


def _key(item: Any, line: int) -> Any:
    value = _value(item, line)
    return tuple(map(str, value)) if isinstance(value, list) else str(value)


def _value(item: Any, line: int) -> Any:
    """Lists, dicts and text."""
    if isinstance(item, Link):
        ends = Group([_value(item.left, line), _value(item.right, line)], line, "(")
        return ends if item.is_edge else {_key(item.left, line): ends[1]}
    if not isinstance(item, Group):
        return item
    if not item.name and all(type(each) is str for each in item):
        return {} if not item and item.bracket == "{" else item
    line, keyed = item.line, [e for e in item if isinstance(e, Link) and not e.is_edge]
    given = [_value(e, line) for e in item if not isinstance(e, Link) or e.is_edge]
    options = {_key(each.left, line): _value(each.right, line) for each in keyed}
    if len(options) < len(keyed):
        raise fault(line, "a key stands twice in one dict. Give it once.")
    words = [e for e in item if isinstance(e, Word) and e.lower() not in _CONSTANTS]
    if words and any(type(each) is str for each in item[:2]) and words[0] in item[:2]:
        raise fault(line, f"this is not a pair of vertices: {quoted(words[0])} has no quotes.")
    if item.name.rpartition(".")[2] in ("add_edge", "add_node"):
        return Group([*given, options], line, "(")
    if item.name.rpartition(".")[2].startswith("add_") and len(given) == 1 and not options:
        return given[0]
    if item.name:
        return _called(item.name, given, options, line)
    if options and given:
        raise fault(line, "this mixes keys with plain items.")
    return options or Group(given, line, item.bracket)


def _document(statements: Group, source: Source) -> Any:
    named: dict[Any, Any] = {}
    loose = Group((), 1)
    for item in statements:
        if isinstance(item, Word) and not named and not loose:
            source.note("The words above the list were skipped as a title.")
        elif isinstance(item, Link) and not item.is_edge:
            key, value = _key(item.left, 1), _value(item.right, 1)
            if named.get(key) is not None:
                raise fault(getattr(item.right, "line", 1), f"{quoted(str(key))} is set twice.")
            named[key] = value
        elif isinstance(item, Group) and (
            added := re.search(r"add_\w*(node|edge)(s_from)?$", item.name)
        ):
            value, kept = _value(item, 1), named.setdefault(added[1] + "s", [])
            if not isinstance(kept, list) or not isinstance(value, list):
                raise fault(item.line, f"give {quoted(item.name)} the list itself.")
            kept += value if added[2] else [value]
        else:
            loose.append(_value(item, 1))
    named = {name: value for name, value in named.items() if value is not None}
    if loose:
        is_one_edge = len(loose) == 1 and isinstance(loose[0], list) and len(loose[0]) in (2, 3)
        is_rows = len(loose) > 1 or (is_one_edge and isinstance(loose[0][0], str))
        first = next(iter(named.values()), None)
        if len(named) == 1 and is_rows and getattr(first, "bracket", "") == "(":
            return Group([first, *loose], 1)  # edges = (0, 1), (1, 2)
        named[""] = loose if is_rows else loose[0]
    return structure.as_document(named)


def read(source: Source) -> Content:
    if len(source.text) > _LONG and (document := parse_quickly(source.text)):
        return structure.build_without_lines(document, source)
    return structure.build(_document(parse(_NOISE.sub("", source.text)), source), source)
