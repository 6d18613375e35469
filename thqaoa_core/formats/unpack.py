"""From a file's bytes to its text: size limits, archives and encodings."""

import bz2
import codecs
import gzip
import io
import lzma
import re
import zipfile
import zlib
from collections.abc import Callable
from typing import Any

from thqaoa_core.errors import InputError

MAX_BYTES = 20 * 10**6
_COMPRESSED: dict[bytes, Callable[..., Any]] = {
    b"\x1f\x8b": gzip.open,
    b"BZh": bz2.open,
    b"\xfd7zXZ": lzma.open,
}
_BYTE_ORDER_MARKS = {
    codecs.BOM_UTF32_LE: "utf-32",
    codecs.BOM_UTF32_BE: "utf-32",
    codecs.BOM_UTF16_LE: "utf-16",
    codecs.BOM_UTF16_BE: "utf-16",
    codecs.BOM_UTF8: "utf-8",
}
_DAMAGE = (OSError, EOFError, zlib.error, lzma.LZMAError, zipfile.BadZipFile, RuntimeError)


def check_size(size: int, what: str = "The file") -> None:
    if size > MAX_BYTES:
        raise InputError(f"{what} is larger than the limit of 20 MB. Use a smaller graph.")


def refuse_entities(markup: bytes) -> None:
    if b"<!ENTITY" in markup.replace(b"\0", b""):
        raise InputError("The file declares XML entities, which are not accepted. Remove them.")


def _unzip(content: bytes) -> tuple[bytes, bool]:
    with zipfile.ZipFile(io.BytesIO(content)) as archive:
        members = [m for m in archive.infolist() if not m.is_dir() and "__MACOSX" not in m.filename]
        check_size(sum(member.file_size for member in members), "Unpacked, the file")
        if any(member.filename.startswith("xl/") for member in members):
            for member in members:
                with archive.open(member) as stream:
                    refuse_entities(stream.read(member.file_size))
            return content, True
        members = [m for m in members if "readme" not in m.filename.lower()]
        if len(members) != 1:
            raise InputError(f"The archive holds {len(members)} files. Unpack it and open one.")
        with archive.open(members[0]) as stream:
            return stream.read(members[0].file_size), False


def unpack(content: bytes) -> tuple[bytes, bool]:
    """The content without its compression, and whether it is an xlsx workbook."""
    check_size(len(content))
    if content.startswith(b"\xd0\xcf\x11\xe0"):
        raise InputError("This is an old or encrypted Office file. Save it as xlsx or CSV.")
    try:
        if content.startswith(b"PK\x03\x04"):
            return _unzip(content)
        for magic, opener in _COMPRESSED.items():
            if content.startswith(magic):
                with opener(io.BytesIO(content)) as stream:
                    content = stream.read(MAX_BYTES + 1)
                break
    except InputError:
        raise
    except (*_DAMAGE, ValueError) as error:
        raise InputError(f"The archive is damaged ({error}). Save it again.") from error
    check_size(len(content), "Unpacked, the file")
    return content, False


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


def _guess_encoding(content: bytes) -> str:
    """Detectors are unreliable on short Western text, so ask one only about other scripts."""
    high_runs = re.findall(rb"[\x80-\xff]+", content[:100_000])
    western = sum(map(len, high_runs)) < 2 * len(high_runs)
    if western and not re.search(rb"[\x81\x8d\x8f\x90\x9d]", content):
        return "cp1252"
    from charset_normalizer import from_bytes

    best = from_bytes(content).best()
    return best.encoding if best else "latin-1"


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
