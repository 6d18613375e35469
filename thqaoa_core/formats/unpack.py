"""Size limits and archives."""

import bz2
import gzip
import io
import lzma
import zipfile
import zlib
from collections.abc import Callable
from typing import Any

from thqaoa_core.support.errors import InputError

MAX_BYTES = 20 * 10**6
_COMPRESSED: dict[bytes, Callable[..., Any]] = {
    b"\x1f\x8b": gzip.open,
    b"BZh": bz2.open,
    b"\xfd7zXZ": lzma.open,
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
