"""Gephi's GEXF, through NetworkX."""

import io
import re

from thqaoa_core.formats.builder import Builder, Content, weight_attribute
from thqaoa_core.formats.source import Source, fault
from thqaoa_core.formats.unpack import refuse_entities
from thqaoa_core.problems.graph import check_vertex_count
from thqaoa_core.support.errors import InputError

_ROOT = re.compile(r"<gexf\b[^>]*>")
# NetworkX knows few versions, though all agree on nodes and edges. It also trips on drawing hints.
_KNOWN_ROOT = '<gexf xmlns="http://www.gexf.net/1.2draft" xmlns:viz="unused" version="1.2">'


def looks_like(source: Source) -> bool:
    return source.opening.startswith("<") and _ROOT.search(source.text[:4000]) is not None


def read(source: Source) -> Content:
    from xml.etree.ElementTree import ParseError

    import networkx

    text = re.sub(r"^(\s*)<\?xml[^>]*\?>", r"\1", source.text, count=1)
    text = _ROOT.sub(lambda root: _KNOWN_ROOT + "\n" * root[0].count("\n"), text, count=1)
    refuse_entities(content := re.sub(r"<(/?)(?!viz:)\w+:", r"<\1viz:", text).encode())
    check_vertex_count(content.count(b"<node "))
    try:
        parsed = networkx.read_gexf(io.BytesIO(content))
    except ParseError as error:
        raise fault(error.position[0], "the XML is broken, or the file is cut short.") from None
    except Exception as error:  # NetworkX lets through whatever a wrong attribute raises.
        raise InputError(f"The GEXF file cannot be read ({str(error)[:80]}).") from None
    builder = Builder(source)
    if parsed.is_directed():
        builder.drop_directions()
    for key, label in parsed.nodes(data="label"):
        builder.new_vertex(str(key), label or "", 1)
    for u, v, data in parsed.edges(data=True):
        weight = data.get(weight_attribute(data.keys() - {"label", "networkx_key"}, source) or "")
        builder.edge(str(u), str(v), None if weight is None else str(weight), 1)
    graph = builder.graph()
    source.notes[:] = [note.replace(" (first on line 1)", "") for note in source.notes]
    return graph
