"""From a path to bytes, and from bytes to lines of text. Every format passes through here."""

import codecs
import gzip
import io
import os
import re
import sys
import zlib
from collections.abc import Iterator
from pathlib import PurePath
from typing import IO, Any, TypeAlias

from tfvs._common.labels import show
from tfvs._common.warnings import warn
from tfvs.errors import InputError

Source: TypeAlias = str | os.PathLike[str] | IO[bytes] | IO[str]

MAX_BYTES = 256 << 20  # After decompression.
MAX_LINE = 4 << 20  # Characters: 40 for each cell in a row of the largest matrix.
_CHUNK = 1 << 20

# UTF-32 comes first, since its little-endian mark begins with that of UTF-16.
_MARKS = (
    ((codecs.BOM_UTF32_LE, codecs.BOM_UTF32_BE), "utf-32"),
    ((codecs.BOM_UTF16_LE, codecs.BOM_UTF16_BE), "utf-16"),
)
_WINDOWS_1252 = {
    0xDC00 + byte: bytes([byte]).decode("cp1252", "replace") for byte in range(0x80, 0x100)
}
_OTHER_FILES = {
    b"\xd0\xcf\x11\xe0": "an old or encrypted Excel file; save it as .xlsx or .csv",
    b"\xfd7zXZ": "compressed with xz; unpack it, or use gzip",
    b"\x28\xb5\x2f\xfd": "compressed with zstd; unpack it, or use gzip",
    b"BZh91AY": "compressed with bzip2; unpack it, or use gzip",
    b"\x93NUMPY": "a NumPy array; load it and use Tournament.from_matrix",
    b"%PDF-": "a PDF",
}
_NAME_ENCODING = "name its encoding with encoding= (--encoding)"


def name_of(source: Source) -> str:
    if isinstance(source, str | os.PathLike):
        return "standard input" if source == "-" else os.fsdecode(source)
    name = getattr(source, "name", None)
    return name if isinstance(name, str) else "the input"


def suffix_of(source: Source) -> str:
    return PurePath(name_of(source).lower().removesuffix(".gz")).suffix


def load(source: Source) -> bytes | str:
    """The whole content, decompressed. It is text only if it came from a stream of text."""
    try:
        if source == "-":
            data = _read_limited(getattr(sys.stdin, "buffer", sys.stdin))
        elif isinstance(source, str | os.PathLike):
            if "\0" in os.fsdecode(source):
                raise InputError("a file name cannot hold a NUL character")
            with open(source, "rb") as file:
                data = _read_limited(file)
        else:
            data = _read_limited(source)
    except OSError as error:
        raise _unreadable(error) from error
    if isinstance(data, bytes) and data.startswith(b"\x1f\x8b"):
        try:
            return _read_limited(gzip.GzipFile(fileobj=io.BytesIO(data)))
        except (OSError, EOFError, zlib.error) as error:
            raise InputError(f"the gzip data is damaged: {error}") from error
    return data


class MissingFileError(InputError, FileNotFoundError):
    """Callers expect either of the two."""


def _unreadable(error: OSError) -> InputError:
    kind = MissingFileError if isinstance(error, FileNotFoundError) else InputError
    return kind(f"cannot be read: {error.strerror or error}")


def _read_limited(stream: Any) -> bytes | str:
    if not hasattr(stream, "read"):
        raise InputError(f"expected a path or an open file, not {type(stream).__name__}")
    chunks, size = [], 0
    while chunk := stream.read(_CHUNK):
        check_bytes(size := size + len(chunk))
        chunks.append(chunk)
    return "".join(chunks) if isinstance(chunk, str) else b"".join(chunks)


def check_bytes(size: int) -> None:
    if size > MAX_BYTES:
        raise InputError(
            f"the content is over the limit of {MAX_BYTES >> 20} MiB; load it yourself "
            "and use one of the Tournament.from_... methods"
        )


def decode(data: bytes | str, encoding: str | None) -> str:
    """Text with plain line feeds, less its byte-order mark and any Markdown code fence."""
    text = data if isinstance(data, str) else _decode_bytes(data, encoding)
    text = text.lstrip("\ufeff").rstrip("\x1a")
    text = re.sub("\r\r?\n|\r", "\n", text) if "\r" in text else text
    if fence := re.match(r"\s*```[\w-]* *(?=\n)", text):
        text = text[fence.end() :].rstrip().removesuffix("```")
    if not text or text.isspace():
        raise InputError("it is empty")
    return text


def _decode_bytes(data: bytes, encoding: str | None) -> str:
    for signature, kind in _OTHER_FILES.items():
        if data.startswith(signature):
            raise InputError(f"it is {kind}")
    encoding = encoding or _marked_encoding(data)
    try:
        return data.decode(encoding or "utf-8")
    except UnicodeDecodeError as error:
        line = data.count(b"\n", 0, error.start) + 1
        if encoding is not None:
            raise InputError(f"line {line} is not valid {encoding}; {_NAME_ENCODING}") from None
    except (LookupError, TypeError, UnicodeError):
        raise InputError(f"unknown encoding {show(encoding)}") from None
    return _decode_western(data, line)


def _marked_encoding(data: bytes) -> str | None:
    for marks, encoding in _MARKS:
        if data.startswith(marks):
            return encoding
    # With no mark, UTF-16 still shows as a zero in every other byte.
    even, odd = data[:400:2], data[1:400:2]
    for high, low, encoding in ((odd, even, "utf-16-le"), (even, odd, "utf-16-be")):
        if 2 * high.count(0) > len(high) and 0 not in low:
            return encoding
    return None


def _decode_western(data: bytes, line: int) -> str:
    """Read as Windows-1252 the bytes that are not UTF-8, so that a file may mix the two."""
    text = data.decode("utf-8", "surrogateescape")
    # Western words have an accent here and there; other scripts give long runs of such bytes.
    foreign = re.search("[\udc80-\udcff][^\0-\x7f]{3}|[\udc81\udc8d\udc8f\udc90\udc9d\0]", text)
    if foreign:
        raise InputError(f"line {line} is neither UTF-8 nor Windows-1252 text; {_NAME_ENCODING}")
    warn(
        f"line {line} is not UTF-8, so the file is read as Windows-1252; "
        f"if names look wrong, {_NAME_ENCODING}"
    )
    return text.translate(_WINDOWS_1252)


def lines(text: str) -> Iterator[str]:
    """Split a chunk at a time, at line feeds alone: `splitlines` also splits inside names."""
    start = 0
    while start < len(text):
        stop = text.find("\n", start + _CHUNK // 16) + 1 or len(text)
        for line in text[start:stop].removesuffix("\n").split("\n"):
            if len(line) > MAX_LINE:
                number = text.count("\n", 0, stop - 1) + 1
                raise InputError(f"line {number} is over the limit of {MAX_LINE:,} characters")
            yield line
        start = stop


def filled_lines(text: str) -> Iterator[tuple[int, str]]:
    """The lines that are not blank, stripped, with their numbers."""
    for number, line in enumerate(lines(text), 1):
        if stripped := line.strip():
            yield number, stripped


def integers(words: list[str], number: int) -> list[int]:
    for word in words:
        if not word.isdecimal() or len(word) > 30:
            raise InputError(f"line {number}: expected a whole number, not {show(word)}")
    return list(map(int, words))
