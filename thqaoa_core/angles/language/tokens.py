"""Plain text, Unicode and LaTeX, all turned into one set of tokens."""

import re
import unicodedata
from collections.abc import Iterator
from typing import NamedTuple

from thqaoa_core.angles.language.arithmetic import FUNCTIONS, OTHER_SPELLINGS
from thqaoa_core.angles.language.tree import MAX_LENGTH, MAX_SYMBOLS, FormulaError, Span

_SPELLED = (
    "alpha beta gamma delta epsilon zeta eta theta iota kappa lambda mu nu xi omicron pi rho sigma"
    " tau upsilon phi chi psi omega"
)
GREEK = dict(zip(_SPELLED.split(), "αβγδεζηθικλμνξοπρστυφχψω", strict=True))
GREEK |= {name.title(): letter.upper() for name, letter in GREEK.items()}
_GREEK_NAMES = {letter: name for name, letter in GREEK.items()}
_COMMANDS = {*GREEK, *FUNCTIONS, *OTHER_SPELLINGS, "l"}

_SPELLINGS = {
    "-": "− – — ‐ ‑",
    "*": r"· ⋅ × ∗ ∙ • \cdot \times \ast",
    "/": r"÷ ∕ ⁄ \div",
    "^": "** ˆ",
    "%": r"\bmod \mod",
    "=": r":= ≔ \coloneqq \equiv",
    "<=": r"≤ ⩽ \le \leq \leqslant",
    ">=": r"≥ ⩾ \ge \geq \geqslant",
    "!=": r"≠ \ne \neq",
    "<": r"\lt",
    ">": r"\gt",
    "and": r"and && ∧ \land \wedge",
    "or": r"or ∨ \lor \vee",
    "else": "else otherwise",
    "if": "if for",
    ";": r"\\ where with",
    "\n": r"$ \quad \qquad \( \) \[ \]",
    "{": r"\{",
    "}": r"\}",
    "|": r"\lvert \rvert \vert",
    "⌊": r"\lfloor",
    "⌋": r"\rfloor",
    "⌈": r"\lceil",
    "⌉": r"\rceil",
    "√": r"\sqrt",
    "°": r"^\circ ^{\circ}",
    "frac": r"\frac \dfrac \tfrac \nicefrac",
    "cases": r"\begin{cases}",
    "end cases": r"\end{cases}",
}
_SYMBOLS = {each: kind for kind, spellings in _SPELLINGS.items() for each in spellings.split()}
_SYMBOLS |= {kind: kind for kind in [*"+-*/^%=<>()[]{}|⌊⌋⌈⌉√°,;&_\n", "//", "<=", ">=", "==", "!="]}
_SYMBOLS["not"] = "not"

OPENERS = {"(": ")", "[": "]", "{": "}", "⌊": "⌋", "⌈": "⌉", "cases": "end cases"}
_CONTINUING = {"+", "-", "*", "/", "^", "=", "if", "else"}

_NUMBER = r"(?:\d+\.?\d*|\.\d+)(?:[eE][-+−]?\d+)?"
_LAYOUT = re.compile(
    r"#.*|(?<!\\)\\[,;:! ]|~|&(?=\s*=)|(?<![\d.])\.(?=[\s$]|\Z)|[\u200b\u2061\u2062\ufeff]"
    r"|\\(?:left|right|[bB]igg?[lr]?|displaystyle|nonumber)(?![a-zA-Z])"
    r"|\\(?:begin|end)\{(?:align|aligned|equation|gather|split)\*?\}"
)
# As in "for k = 1, …, p", which names the letter that counts the rounds.
_RANGE = re.compile(
    r"(?:for )?\(?(?<![\w\\])([ijklℓmnt]|\\ell) ?= ?1 ?,? ?"
    r"(?:2, ?)?(?:\.\.\.?|…|\\[lc]?dots) ?,? ?p\b\)?"
)
_DIFFERENTIAL = re.compile(r"\\(?:mathrm|text)\{d\} ?t(?![a-zA-Z])")
_WORDS = re.compile(r"(\\(?:text|textrm|mathrm|mathit|operatorname) ?\{)([^{}]*)\}")
# As NumPy prints a list. Without this, [1 -2] would be a difference.
_SPACED_LIST = re.compile(rf"\[\s*[-−]?(?>{_NUMBER})(?:\s+[-−]?(?>{_NUMBER}))+\s*\]")
_TOKEN = re.compile(
    rf"(?P<digits>\\[dt]?frac ?\d\d?)|(?P<number>{_NUMBER})"
    r"|(?P<step>(?:[Δδ]|\\[Dd]elta ?)(?:[βγ]|\\beta|\\gamma|t)(?![a-zA-Z]))"
    r"|(?P<raised>[⁰¹²³⁴-⁹⁺⁻⁽⁾ʲᵖⁿ]+)|(?P<lowered>[₀-₉₊₋ⱼᵢₖₗₚ]+)|(?P<fraction>[¼-¾⅐-⅞])"
    r"|\\(?:begin|end)\{cases\}|\^\\circ|\^\{\\circ\}|\\[a-zA-Z]+|\\.|[a-zA-Z][a-zA-Z0-9]*"
    r"|\*\*|//|&&|[<>=!:]=|\n|\S"
)


class Token(NamedTuple):
    """`kind` is "number", "name", "end" or the symbol. A "name" may be written as one letter."""

    kind: str
    text: str
    span: Span
    is_letter: bool = False


def _plain_letter(letter: str) -> str:
    """Text copied from a PDF has italic letters and variants such as ϑ."""
    plain = unicodedata.normalize("NFKC", letter)
    is_variant = len(plain) == 1 and unicodedata.category(letter) in ("Ll", "Lu", "Nd")
    return plain if is_variant else {"∆": "Δ", "ℓ": "l"}.get(letter, letter)


def _without_layout(text: str) -> str:
    """Every character keeps its place, so that a refusal can point at it."""
    text = text if text.isascii() else "".join(map(_plain_letter, text))
    text = _DIFFERENTIAL.sub(lambda found: "dt".rjust(len(found[0])), text)
    text = _WORDS.sub(lambda found: f"{' ' * len(found[1])}{found[2]} ", text)
    for layout in (_RANGE, _LAYOUT):
        text = layout.sub(lambda found: " " * len(found[0]), text)
    return _SPACED_LIST.sub(lambda found: re.sub(r"(?<=[\d.])\s", ",", found[0]), text)


def _name(word: str) -> str:
    bare = word.strip("\\ ")
    if word.startswith("\\"):
        bare = "l" if bare == "ell" else bare.removeprefix("var")
    return "pi" if bare.lower() == "pi" else _GREEK_NAMES.get(bare, bare)


def round_letter(text: str) -> str:
    found = _RANGE.search(text)
    return _name(_plain_letter(found[1]) if len(found[1]) == 1 else found[1]) if found else "j"


def _rewritten(group: str, word: str) -> str:
    """The same in plain symbols."""
    if group == "digits":
        return r"\frac" + "".join(f"{{{digit}}}" for digit in word if digit.isdigit())
    mark = {"raised": "^", "lowered": "_", "fraction": ""}[group]
    return f"{mark}{{{unicodedata.normalize('NFKC', word)}}}"


def _scan(text: str) -> Iterator[Token]:
    # A PDF loses subscripts. Where βj is set, it is β in round j and no product.
    lost_subscripts = re.findall(r"[βγ]([ijkl])\s*=", text)
    for found in _TOKEN.finditer(text):
        word, span, group = found[0], found.span(), found.lastgroup
        if group == "number":
            yield Token("number", word.replace("−", "-"), span)
        elif group == "step":
            first, second = re.findall(r"\\[a-zA-Z]+|\S", word)
            yield Token("name", f"{_name(first)}_{_name(second)}", span, True)
        elif group:
            yield from (each._replace(span=span) for each in _scan(_rewritten(group, word)))
        elif word in _SYMBOLS:
            yield Token(_SYMBOLS[word], word, span)
        elif re.match(r"\\[a-zA-Z]", word) and _name(word) not in _COMMANDS:
            raise FormulaError(f"{word[:20]} is not among the LaTeX that a formula can use.", span)
        elif word in _GREEK_NAMES or re.match(r"\\?[a-zA-Z]", word):
            if word in lost_subscripts and text[span[0] - 1] in "βγ":
                yield Token("_", "_", span)
            name = _name(word)
            yield Token("name", name, span, len(word) == 1 or (word[0] == "\\" and name in GREEK))
        elif word == ".":
            raise FormulaError("A point belongs in a number. Write pi or sin, not np.pi.", span)
        else:
            raise FormulaError(f"{word!r} has no meaning in a formula.", span)


def tokens(text: str) -> list[Token]:
    """A line end stays only where it can end a statement. The last token is "end"."""
    if len(text) > MAX_LENGTH:
        raise FormulaError(f"A formula has at most {MAX_LENGTH:,} characters, not {len(text):,}.")
    kept: list[Token] = []
    depth = 0
    for token in _scan(_without_layout(text)):
        depth += (token.kind in OPENERS) - (token.kind in OPENERS.values())
        last = kept[-1].kind if kept else "\n"
        if token.kind == "\n" and (depth > 0 or last == "\n" or last in _CONTINUING):
            continue
        if kept and last == "\n" and token.kind in _CONTINUING:
            kept.pop()
        if len(kept) == MAX_SYMBOLS:
            cause = f"A formula has at most {MAX_SYMBOLS:,} numbers, names and signs."
            raise FormulaError(cause, token.span)
        kept.append(token)
    end = len(text.rstrip())
    return [*kept, Token("end", "", (max(end - 1, 0), end))]
