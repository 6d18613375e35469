"""One graph in every format: a triangle with a tail, weights 2, 1, 3 and 1.5, and a lone vertex."""

GRAPHML = """<?xml version="1.0" encoding="UTF-8"?>
<graphml xmlns="http://graphml.graphdrawing.org/xmlns">
<key id="d0" for="edge" attr.name="Weight"><default>1</default></key>
<graph edgedefault="undirected">
<node id="a"/><node id="b"/><node id="c"/><node id="d"/><node id="e"/>
<edge source="a" target="b"><data key="d0">2</data></edge>
<edge source="a" target="c"/>
<edge source="b" target="c"><data key="d0">3</data></edge>
<edge source="c" target="d"><data key="d0">1.5</data></edge>
</graph></graphml>
"""
GML = """Creator "test"
graph [
node [ id 1 label "a" ] node [ id 2 label "b" ] node [ id 3 label "c" graphics [ x 1 ] ]
node [ id 4 label "d" ] node [ id 5 label "e" ]
edge [ source 1 target 2 weight 2 ] edge [ source 1 target 3 weight 1 ]
edge [ source 2 target 3 weight 3 ] edge [ source 3 target 4 weight 1.5 ]
]
"""
NODE_LINK = """{"directed": false,
"nodes": [{"id": "a"}, {"id": "b"}, {"id": "c"}, {"id": "d"}, {"id": "e"}],
"links": [{"source": "a", "target": "b", "weight": 2}, {"source": "a", "target": "c", "weight": 1},
{"source": "b", "target": "c", "weight": 3}, {"source": "c", "target": "d", "weight": 1.5}]}
"""
MATRIX = "0 2 1 0 0\n2 0 3 0 0\n1 3 0 1.5 0\n0 0 1.5 0 0\n0 0 0 0 0\n"
NUMBERED = "1 2 2\n1 3 1\n2 3 3\n3 4 1.5\n"

EDGES = ((0, 1, 2.0), (0, 2, 1.0), (1, 2, 3.0), (2, 3, 1.5))
# name: (format, labels, text)
SAMPLES = {
    "csv": ("edgelist", "abcde", "source,target,weight\na,b,2\na,c,1\nb,c,3\nc,d,1.5\ne,,\n"),
    "snap": ("edgelist", "12345", "# Nodes: 5 Edges: 4\n" + NUMBERED.replace(" ", "\t")),
    "konect": ("edgelist", "12345", "% sym weighted\n% 4 5 5\n" + NUMBERED.replace("\n", " 99\n")),
    "networkx": (
        "edgelist",
        "abcd",
        "a b {'weight': 2}\na c {}\nb c {'weight': 3, 'x': 1}\nc d {'weight': 1.5}\n",
    ),
    "python": (
        "python",
        "abcd",
        "edges = [('a', 'b', 2), ('a', 'c'),\n('b', 'c', {'weight': 3}), ('c', 'd', 1.5)]\n",
    ),
    "matrix": ("matrix", "01234", MATRIX),
    "labelled": (
        "matrix",
        "abcde",
        ",a,b,c,d,e\na,0,2,1,0,0\nb,2,0,3,0,0\nc,1,3,0,1.5,0\nd,0,0,1.5,0,0\ne,0,0,0,0,0\n",
    ),
    "rudy": ("rudy", "12345", "5 4\n" + NUMBERED),
    "qedc": ("qedc", "01234", "5\n0 1 2\n0 2 1\n1 2 3\n2 3 1.5\n"),
    "dimacs": ("dimacs", "12345", "c test\np edge 5 4\ne 1 2 2\ne 1 3 1\ne 2 3 3\ne 3 4 1.5\n"),
    "mtx": ("mtx", "12345", "%%MatrixMarket matrix coordinate real symmetric\n5 5 4\n" + NUMBERED),
    "array": ("mtx", "12345", "%%MatrixMarket matrix array real general\n5 5\n" + MATRIX),
    "metis": ("metis", "12345", "5 4 1\n2 2 3 1\n1 2 3 3\n1 1 2 3 4 1.5\n3 1.5\n\n"),
    "pajek": (
        "pajek",
        "abcd5",
        '*Vertices 5\n1 "a"\n2 "b"\n3 "c" 0.1 0.2\n4 "d"\n*Edges\n' + NUMBERED,
    ),
    "gml": ("gml", "abcde", GML),
    "graphml": ("graphml", "abcde", GRAPHML),
    "json": ("json", "abcde", NODE_LINK),
}
