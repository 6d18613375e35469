"""Rules from the literature, written in the language that users type."""

from typing import NamedTuple


class NamedRule(NamedTuple):
    """`pair` is the mixer and separator that it was made for."""

    title: str
    summary: str
    source: str
    text: str
    pair: tuple[str, str] = ("grover", "threshold")
    max_rounds: int | None = None


NAMED_RULES = {
    "paper": NamedRule(
        "Paper",
        "Rounds at π, then one round that empties the unmarked states.",
        "Golden, Bärtschi, O'Malley and Eidenbenz, arXiv:2106.13860, Eq. 16",
        "a = cos((2t − 1)θ)/cos(θ)\n"
        "Δ = √(max(4ρ − a^2, 0))\n"
        "β = π if j < t else atan2(−Δ a, 2ρ − a^2) if j = t else 0\n"
        "γ = π if j < t else atan2(−Δ, a(2ρ − 1)) if j = t else 0",
    ),
    "grover": NamedRule(
        "Grover",
        "Every angle is π. At a fixed threshold it overshoots.",
        "Grover, arXiv:quant-ph/9605043",
        "β = π\nγ = π",
    ),
    "long": NamedRule(
        "Long",
        "One matched angle in all rounds, which makes success certain from p = t on.",
        "Long, Phys. Rev. A 64, 022307 (2001)",
        "β = 2 asin(min(1, sin(π/(4p + 2))/√ρ))\nγ = β",
    ),
    "fixed-point": NamedRule(
        "Fixed-point",
        "Needs no r and never overshoots. With enough rounds it fails with a chance below δ².",
        "Yoder, Low and Chuang, arXiv:1409.3305",
        "L = 2p + 1;  c = cosh(acosh(1/δ)/L)\n"
        "β_j = 2 acot(tan(2πj/L) √(1 − 1/c^2))\n"
        "γ_j = β_{p+1−j}",
    ),
    "ramp": NamedRule(
        "Ramp",
        "β falls and γ rises in a straight line, as in annealing.",
        "Sack and Serbyn, arXiv:2101.05742",
        "β_j = a(1 − (j − ½)/p)\nγ_j = b(j − ½)/p",
        ("x", "standard"),
    ),
    "fixed-angles": NamedRule(
        "Fixed angles",
        "One table for MaxCut on every 3-regular graph, up to p = 5.",
        "Wurtz and Lykov, arXiv:2107.00677",
        "β = [0.393] if p = 1\n"
        "  else [0.555, 0.293] if p = 2\n"
        "  else [0.609, 0.459, 0.235] if p = 3\n"
        "  else [0.600, 0.434, 0.297, 0.159] if p = 4\n"
        "  else [0.632, 0.523, 0.390, 0.275, 0.149]\n"
        "g = [1.231] if p = 1\n"
        "  else [0.975, 1.796] if p = 2\n"
        "  else [0.844, 1.597, 1.874] if p = 3\n"
        "  else [0.818, 1.561, 1.975, 2.313] if p = 4\n"
        "  else [0.719, 1.413, 1.645, 2.010, 2.309]\n"
        "γ = g/2",
        ("x", "standard"),
        5,
    ),
}
