"""Takes off the dress in which documents and programs print a table. Lines keep their numbers."""

import re

_RULE = re.compile(
    r"^(?:[ \t]*[-=|+:─-╿][-=|+:─-╿ \t]{2,}"
    r"|[ \t]*\\(?:hline|toprule|midrule|bottomrule|begin|end)\b[^&\n]*"
    r"|\[\d+ rows x \d+ columns\]|[ \t]*(?:<[a-z]{3,4}>[ \t]*)+)$",
    re.MULTILINE,
)
# Each applies only where its first part is in the text.
_REWRITES = [
    (sign, re.compile(pattern, re.MULTILINE), new)
    for sign, pattern, new in (
        ("│", "│", "|"),
        ("**", r"(?<=\|) *\*\*([^*|\n]+)\*\* *(?=\|)", r"\1"),
        ("[,1]", r"\[,(\d+)\]", r" V\1"),
        ("[1,]", r"^ *\[(\d+),\]", r"\1"),
    )
]


def tidied(text: str) -> str:
    """Markdown, LaTeX and boxed tables lose their rules, and R's matrices their brackets."""
    if re.search(r"&.*\\\\ *(\\hline *)?$", text[:4000], re.MULTILINE):
        text = re.sub(r"(?m)\\\\ *(\\hline *)?$", "", text).replace("&", "|")
    if _RULE.search(text[:4000] + "\n" + text[-200:]):
        text = _RULE.sub("", text)
    for sign, pattern, new in _REWRITES:
        if sign in text[:4000]:
            text = pattern.sub(new, text)
    return text
