"""The bytes of a file or a stream, unzipped, in pieces, and as often as they are needed."""

import gzip
import io
import os
import stat
import sys
import weakref
import zlib
from collections.abc import Callable, Iterator
from pathlib import PurePath
from typing import IO, Any, TypeAlias

from tfvs.errors import InputError

File: TypeAlias = str | os.PathLike[str] | IO[bytes] | IO[str]
Progress: TypeAlias = Callable[[int, int | None], None]  # Bytes read, and of how many if known.

MAX_BYTES = 64 << 30  # Of what is read in a stream, after decompression.
MAX_WHOLE = 256 << 20  # Of what must be in memory at once.
MAX_EXPANSION = 300  # Of gzip data past MAX_WHOLE. Logs reach about 30, and bombs about 1,000.
_FIRST_PIECE, _LARGEST_PIECE = 1 << 16, 4 << 20  # Detection reads only the first few.
_SPOOL_IN_MEMORY = 32 << 20


class MissingFileError(InputError, FileNotFoundError):
    """Callers expect either of the two."""


def name_of(file: File) -> str:
    if isinstance(file, str | os.PathLike):
        return "standard input" if file == "-" else os.fsdecode(file)
    name = getattr(file, "name", None)
    return name if isinstance(name, str) else "the input"


class Source:
    """A regular file is opened anew for each pass. Anything else is copied as it is read."""

    def __init__(
        self, file: File, progress: Progress | None = None, limit: int = MAX_BYTES
    ) -> None:
        self._limit, self._done = limit, 0
        self.suffix = PurePath(name_of(file).lower().removesuffix(".gz")).suffix
        self._progress = progress
        self.size: int | None = None
        self.path: str | None = None
        self._spool: _Spool | None = None
        try:
            self._attach(file)
            with self._open() as stream:
                self.zipped = stream.read(2) == b"\x1f\x8b"
        except OSError as error:
            raise _unreadable(error) from error
        check_size(self.size or 0, limit)
        self.opening = next(self.pieces(), b"")
        if self.zipped:
            self._refuse_bomb()

    def _refuse_bomb(self) -> None:
        """Unpacking is far quicker than parsing, so run ahead while the data expands too much."""
        total = 0
        for piece in self.pieces():
            total += len(piece)
            if total > _LARGEST_PIECE and total < MAX_EXPANSION * self._done:
                return

    def _attach(self, file: Any) -> None:
        if not isinstance(file, str | os.PathLike):
            if not hasattr(file, "read"):
                raise InputError(f"expected a path or an open file, not {type(file).__name__}")
            self._spool = _Spool(file)
        elif file == "-":
            self._spool = _Spool(getattr(sys.stdin, "buffer", sys.stdin))
        elif "\0" in os.fsdecode(file):
            raise InputError("a file name cannot hold a NUL character")
        elif stat.S_ISREG((about := os.stat(file)).st_mode):
            self.path, self.size = os.path.abspath(os.fsdecode(file)), about.st_size
            self._stamp = about.st_size, about.st_mtime_ns
        else:
            self._spool = _Spool(stream := open(file, "rb"))  # noqa: SIM115
            weakref.finalize(self._spool, stream.close)

    @property
    def was_text(self) -> bool:
        """Whether the caller has decoded it already. Its bytes are then UTF-8."""
        return self._spool is not None and self._spool.was_text

    def _open(self) -> IO[bytes]:
        if self._spool is not None:
            return io.BufferedReader(_SpoolReader(self._spool))
        return open(self.path or "", "rb")

    def check_unchanged(self) -> None:
        """Rows that are read a second time must be those that were judged."""
        try:
            about = None if self.path is None else os.stat(self.path)
        except OSError as error:
            raise _unreadable(error) from error
        if about and (about.st_size, about.st_mtime_ns) != self._stamp:
            raise InputError(f"{self.path} has changed since it was read")

    def pieces(self) -> Iterator[bytes]:
        try:
            with self._open() as raw:
                stream = gzip.GzipFile(fileobj=raw) if self.zipped else raw
                size, total = _FIRST_PIECE, 0
                while piece := stream.read(size):
                    size, total = min(4 * size, _LARGEST_PIECE), total + len(piece)
                    check_size(total, self._limit)
                    self._done = raw.tell()
                    if total > max(MAX_WHOLE, MAX_EXPANSION * self._done):
                        raise InputError(
                            f"the gzip data expands past the limit of {MAX_EXPANSION} times its "
                            "size; unpack it first"
                        )
                    if self._progress is not None:
                        self._progress(self._done, self.size)
                    yield piece
        except (gzip.BadGzipFile, EOFError, zlib.error) as error:
            raise InputError(f"the gzip data is damaged: {error}") from error
        except OSError as error:
            raise _unreadable(error) from error

    def whole(self) -> bytes:
        check_size(self.size or 0)
        pieces, size = [], 0
        for piece in self.pieces():
            check_size(size := size + len(piece))
            pieces.append(piece)
        return b"".join(pieces)


class _Spool:
    """What has been taken from a stream so far."""

    def __init__(self, stream: Any) -> None:
        import tempfile

        self._stream, self._size, self.was_text = stream, 0, False
        self._copy = tempfile.SpooledTemporaryFile(_SPOOL_IN_MEMORY)  # noqa: SIM115
        weakref.finalize(self, self._copy.close)

    def read_at(self, offset: int, size: int) -> bytes:
        if offset == self._size and self._stream is not None:
            if isinstance(more := self._stream.read(size) or b"", str):
                more, self.was_text = more.encode(errors="backslashreplace"), True
            self._copy.seek(self._size)
            self._size += self._copy.write(more)
            self._stream = self._stream if more else None
        self._copy.seek(offset)
        return self._copy.read(size)


class _SpoolReader(io.RawIOBase):
    def __init__(self, spool: _Spool) -> None:
        self._spool, self._offset = spool, 0

    def readable(self) -> bool:
        return True

    def tell(self) -> int:
        return self._offset

    def readinto(self, buffer: Any) -> int:
        data = self._spool.read_at(self._offset, len(buffer))
        buffer[: len(data)] = data
        self._offset += len(data)
        return len(data)


def _unreadable(error: OSError) -> InputError:
    kind = MissingFileError if isinstance(error, FileNotFoundError) else InputError
    return kind(f"cannot be read: {error.strerror or error}")


def check_size(size: int, limit: int = MAX_WHOLE) -> None:
    if size > limit:
        raise InputError(
            f"the content is over the limit of {limit >> 20:,} MiB; load it yourself "
            "and use one of the Tournament.from_... methods"
        )
