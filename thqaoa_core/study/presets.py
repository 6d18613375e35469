"""The paper's figures. Where it is silent (rounds, and n in Figures 1 and 7), we choose."""

from thqaoa_core.study.settings import Study, Sweep

_EACH_Q = (0.25, 0.5, 0.75)
_EACH_K = (5, 10, 15)
_RULE = ("threshold",)

PRESETS = {
    "figure-1": Study(
        tuple(
            Sweep(
                ("densest",),
                (20,),
                k=(10,),
                rounds=rounds,
                separator=_RULE,
                axis="threshold",
                max_graphs=1,
            )
            for rounds in ((5,), (1, 2, 4, 8, 16, 32, 64, 128))
        ),
        "Figure 1: the threshold profile",
    ),
    "figure-3": Study(
        (Sweep(("densest",), (20,), _EACH_Q, (15,)),), "Figure 3: densest subgraph by edge chance"
    ),
    "figure-4": Study(
        (Sweep(("densest",), (20,), (0.25,), _EACH_K),), "Figure 4: densest subgraph by k"
    ),
    "figure-5": Study((Sweep(("cover",), (20,), (0.75,), _EACH_K),), "Figure 5: vertex cover by k"),
    "figure-6": Study((Sweep(("bisection",), (15, 20), _EACH_Q),), "Figure 6: max bisection"),
    "figure-7": Study((Sweep(("maxcut",), (20,), _EACH_Q),), "Figure 7: MaxCut"),
    "figure-8": Study(
        (
            Sweep(("densest",), (40,), k=(30,), rounds=tuple(range(1, 21))),
            Sweep(
                ("densest",),
                tuple(range(20, 101, 10)),
                k=("n-10",),
                rounds=tuple(4**power for power in range(8)),
                separator=_RULE,
                axis="n",
                max_graphs=1,
            ),
        ),
        "Figure 8: up to 100 vertices and 16,384 rounds",
    ),
}
