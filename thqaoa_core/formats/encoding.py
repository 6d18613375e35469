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


def _guess_encoding(content: bytes) -> str:
    """Detectors are unreliable on short Western text, so ask one only about the rest."""
    sample = b"\n".join(line for line in content.splitlines() if not line.isascii())[:100_000]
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
