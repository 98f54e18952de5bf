"""A user's data file, held in memory so that a project is whole wherever it goes."""

import base64
import binascii
import codecs
import hashlib
import zlib
from dataclasses import dataclass, field
from pathlib import Path

from mgcore.errors import InputError

MAX_FILE_BYTES = 100_000_000


def too_large(name: str) -> InputError:
    return InputError(
        "file.too_large",
        "{file} is larger than the limit of {limit_mb} MB. Keep only the columns and years that "
        "you need.",
        file=name,
        limit_mb=MAX_FILE_BYTES // 10**6,
    )


def is_same(path: str | Path, other: str | Path) -> bool:
    """Whether both lead to one file, by whatever spelling or link."""
    try:
        return Path(path).samefile(other)
    except (OSError, ValueError):
        return False


@dataclass(frozen=True)
class DataFile:
    """`name` is as the user wrote it, for messages; `digest` is the SHA-256 of the content."""

    name: str
    content: bytes = field(repr=False, compare=False)
    digest: str = field(init=False)

    def __post_init__(self) -> None:
        if len(self.content) > MAX_FILE_BYTES:
            raise too_large(self.name)
        object.__setattr__(self, "digest", hashlib.sha256(self.content).hexdigest())

    @classmethod
    def read(cls, path: str | Path, name: str | None = None) -> "DataFile":
        name = name or str(path)
        try:
            if Path(path).stat().st_size > MAX_FILE_BYTES:
                raise too_large(name)
            with Path(path).open("rb") as stream:
                content = stream.read(MAX_FILE_BYTES + 1)
        except InputError:
            raise
        except FileNotFoundError:
            raise InputError(
                "file.not_found",
                "{file} does not exist. Check its name and folder.",
                file=str(path),
            ) from None
        except (OSError, ValueError) as error:
            reason = getattr(error, "strerror", None) or str(error)
            raise InputError(
                "file.unreadable",
                "{file} cannot be read ({reason}). Name a readable file.",
                file=str(path),
                reason=reason,
            ) from None
        return cls(name, content)

    def packed(self) -> str:
        """The content as text that a TOML file can hold: zlib, then Base64."""
        return base64.encodebytes(zlib.compress(self.content)).decode("ascii")

    @classmethod
    def unpack(cls, name: str, packed: object) -> "DataFile":
        damaged = InputError(
            "file.damaged_copy",
            "The copy of {file} in [{key}] is damaged. Save the project again.",
            file=name,
            key="files",
        )
        if not isinstance(packed, str):
            raise damaged
        stream = zlib.decompressobj()
        try:
            content = stream.decompress(base64.b64decode(packed), MAX_FILE_BYTES + 1)
        except (binascii.Error, zlib.error, ValueError):
            raise damaged from None
        if not stream.eof and len(content) <= MAX_FILE_BYTES:
            raise damaged
        return cls(name, content)


def decode_text(content: bytes) -> str:
    """Text as editors and spreadsheets save it: UTF-8 or UTF-16, marked or not, or Windows-1252."""
    start = content[:400]
    if content.startswith((codecs.BOM_UTF16_LE, codecs.BOM_UTF16_BE)):
        return content.decode("utf-16", errors="replace")
    if start.count(0) > len(start) // 4:
        little_endian = start[1::2].count(0) >= start[::2].count(0)
        return content.decode("utf-16-le" if little_endian else "utf-16-be", errors="replace")
    try:
        return content.decode("utf-8-sig")
    except UnicodeDecodeError:
        return content.removeprefix(codecs.BOM_UTF8).decode("cp1252", errors="replace")
