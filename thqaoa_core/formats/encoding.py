"""From a file's bytes to its text."""

import codecs
import re

from thqaoa_core.support.errors import InputError

_BYTE_ORDER_MARKS = {
    codecs.BOM_UTF32_LE: "utf-32",
    codecs.BOM_UTF32_BE: "utf-32",
    codecs.BOM_UTF16_LE: "utf-16",
    codecs.BOM_UTF16_BE: "utf-16",
    codecs.BOM_UTF8: "utf-8",
}
# In cp1252 these are symbols, and beside a letter they are another code page's letters.
_SYMBOL = "[£¥¦§¨©ª¬¯±³¶¸¹¼½¾†‡ˆ‰‹›•˜™]"
_STRAY_SYMBOL = re.compile(rf"{_SYMBOL}[^\W\d]|[^\W\d]{_SYMBOL}|\ufffd")
# The accented letters of each language. On a tie, the first code page wins.
_ALPHABETS = {
    "cp1252": (
        "àâæçéèêëîïôœùûüÿ äöüßé áéíóúüñ ãõáâàçéêíóôú àèéìòù åæøé åäöéšž áéíóúæöðþý àçéèíïóòúü"
    ),
    "cp1254": "çğıöşüâîû",
    "cp1250": "áčďéěíňóřšťúůýž áäčďéíĺľňóôŕšťúýž ąćęłńóśźż áéíóöőúüű čćđšž ăâîşţ äöüß",
}
_ODD_IN_THE_WEST = re.compile(
    r"õ(?!e)|ñ(?![aeiouáéíóú])|iæ$|[ìù].|^è..|[aeiou]è[aeiou]|ã[^oes]|ø[ií]"
)


def _marked_encoding(content: bytes) -> str | None:
    for mark, encoding in _BYTE_ORDER_MARKS.items():
        if content.startswith(mark):
            return encoding
    sample = content[:2000]
    even, odd = sample[::2].count(0), sample[1::2].count(0)
    if max(even, odd) > len(sample) / 8 and min(even, odd) < max(even, odd) / 4:
        return "utf-16-be" if even > odd else "utf-16-le"
    declared = re.match(rb"\s*<\?xml[^>]*encoding=[\"']([\w-]+)", sample)
    # A declaration that could be read as ASCII cannot truly be UTF-16.
    return declared[1].decode() if declared and b"utf" not in declared[1].lower() else None


def _looks_western(content: bytes) -> bool:
    """Whether cp1252 gives only a sprinkling of accents, and no symbol inside a word."""
    text = content.decode("cp1252", errors="replace")
    runs = re.findall(r"[^\x00-\x7f]+", text)
    return sum(map(len, runs)) < 2 * len(runs) and not _STRAY_SYMBOL.search(text)


def _oddness(word: str, page: str) -> float:
    """0 for a word that some language of this code page could spell."""
    accents = {letter for letter in word.lower().replace("i̇", "i") if not letter.isascii()}
    if not any(accents <= set(letters) for letters in _ALPHABETS[page].split()):
        return 1
    if page == "cp1252" and accents & set("ðþý"):
        return 0.5  # Icelandic, which is rarer than the Turkish that looks like it.
    return 0.75 * (page == "cp1252" and _ODD_IN_THE_WEST.search(word.lower()) is not None)


def _latin_code_page(sample: bytes) -> str | None:
    """The one in which most accented words can be spelt, if the text is in Latin letters at all."""
    words = [
        w
        for w in set(re.findall(rb"[A-Za-z\x81-\x90\x98-\x9f\xa1-\xff]+", sample))
        if not w.isascii()
    ]
    if not words or 2 * sum(not re.search(rb"[A-Za-z]", word) for word in words) >= len(words):
        return None
    costs = {
        page: sum(_oddness(word.decode(page, "replace"), page) for word in words)
        for page in _ALPHABETS
    }
    best = min(costs, key=costs.__getitem__)
    return (
        best
        if 2 * costs[best] <= len(words) and "\ufffd" not in sample.decode(best, "replace")
        else None
    )


def _guess_encoding(content: bytes) -> str:
    """Detectors are unreliable on short Western text, so ask one only about the rest."""
    sample = b"\n".join(line for line in content.splitlines() if not line.isascii())[:100_000]
    if latin := _latin_code_page(sample):
        return latin
    if _looks_western(sample):
        return "cp1252"
    import chardet

    found = chardet.detect(sample, encoding_era=chardet.EncodingEra.MODERN_WEB)["encoding"]
    return codecs.lookup(found or "latin-1").name


def _is_damaged_utf8(content: bytes) -> bool:
    """Other encodings seldom form more valid UTF-8 characters than invalid ones."""
    text = content.decode(errors="replace")
    return len(re.findall(r"[^\x00-\x7f\ufffd]", text)) > 2 * text.count("\ufffd")


def decode(content: bytes, encoding: str | None, notes: list[str]) -> str:
    encoding = encoding or _marked_encoding(content)
    if encoding is None:
        encoding = "utf-8"
        try:
            content.decode(encoding)
        except UnicodeDecodeError:
            if not _is_damaged_utf8(content):
                encoding = _guess_encoding(content)
                notes.append(
                    f"The file is not UTF-8 and was read as {encoding}. If labels look wrong, "
                    "name its encoding or save it as UTF-8."
                )
    try:
        text = content.decode(encoding)
        text.encode()
    except LookupError:
        raise InputError(f"There is no text encoding {encoding!r}. Try utf-8 or cp1252.") from None
    except ValueError as error:
        line = content.count(b"\n", 0, getattr(error, "start", 0)) + 1
        raise InputError(f"Line {line}: the text is not {encoding}. Save it as UTF-8.") from None
    text = text.replace("\r\n", "\n").replace("\r", "\n").replace("\ufeff", "").rstrip("\x1a")
    if control := re.search(r"[\x00-\x08\x0e-\x1f]", text):
        line = text.count("\n", 0, control.start()) + 1
        raise InputError(f"Line {line}: this is binary data, not a graph in a known format.")
    return text
