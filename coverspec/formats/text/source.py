"""The one place where bytes become lines: pipes, compression, encodings and line ends."""

import bz2
import gzip
import io
import lzma
import os
import re
import stat
import sys
import tempfile
import unicodedata
import zipfile
import zlib
from collections.abc import Callable, Iterator
from contextlib import ExitStack, contextmanager
from typing import Any

from coverspec.formats.limits import MAX_DOCUMENT_LENGTH, MAX_IDLE_LINES, MAX_LINE_LENGTH
from coverspec.spec.errors import InputError

_BLOCK = 1 << 16
_DECOMPRESSORS: dict[bytes, Callable[[Any], Any]] = {
    b"\x1f\x8b": gzip.open,
    b"BZh91AY": bz2.open,
    b"\xfd7zXZ": lzma.open,
}
_DAMAGE = (EOFError, zlib.error, lzma.LZMAError, gzip.BadGzipFile, zipfile.BadZipFile)
# Without a byte-order mark, UTF-16 shows in the zero bytes of its first two characters.
_ENCODINGS = {
    "utf-32": rb"\xff\xfe\0\0|\0\0\xfe\xff",
    "utf-16": rb"\xff\xfe|\xfe\xff",
    "utf-16-le": rb"[^\0]\0[^\0]\0",
    "utf-16-be": rb"\0[^\0]\0[^\0]",
    "utf-8": b"",
}
# What "surrogateescape" makes of each byte that is not UTF-8, and what we take it for.
_WINDOWS_1252 = {
    0xDC00 + byte: bytes([byte]).decode("cp1252", "backslashreplace") for byte in range(128, 256)
}
_ZIP = b"PK\x03\x04"
# What a zip holds beside its data: folders, the Finder's own files, and a readme or a licence.
_PACKAGING = re.compile(r"/$|^__MACOSX/|(^|/)(\.|readme|licen[cs]e)[^/]*$", re.IGNORECASE)
_IDLE = re.compile(r"\W*$|\s*([#%]|//|c\s*$|c [^\W\d])")


class Unreadable(InputError):
    """A fault below the lines, which no choice of format can avoid."""


class Source:
    """A file, or standard input for `-`, whose lines can be read any number of times.

    `line` is the number of the line last given out, and None once the file has ended.
    `last_line_open` is the number of a last line that no newline ends.
    """

    def __init__(self, path: str, resources: ExitStack) -> None:
        self.name = "standard input" if path == "-" else path
        self.line: int | None = None
        self.last_line_open: int | None = None
        self.first_legacy_line: int | None = None
        self._pipe: Any = None
        with self.placing_errors():
            if path == "-" and (sys.stdin is None or sys.stdin.isatty()):
                raise InputError("nothing is piped in")
            file = sys.stdin.buffer if path == "-" else resources.enter_context(open(path, "rb"))  # noqa: SIM115
            if path == "-" or not stat.S_ISREG(os.fstat(file.fileno()).st_mode):
                self._pipe = file
                file = resources.enter_context(tempfile.SpooledTemporaryFile(16 * _BLOCK))  # noqa: SIM115
        self._file = file

    @contextmanager
    def placing_errors(self, line: int | None = None) -> Iterator[None]:
        """Gives an error this file's name, and its own line, or else this or the present one."""
        try:
            yield
        except InputError as error:
            if error.file:
                raise
            raise InputError(error.cause, self.name, error.line or line or self.line) from None
        except (*_DAMAGE, UnicodeError) as error:
            kind = "text" if isinstance(error, UnicodeError) else "compressed data"
            cause = f"the {kind} is cut off or damaged ({error})"
            raise InputError(cause, self.name, self.line) from None
        except OSError as error:
            raise InputError(f"cannot be read: {error.strerror or error}", self.name) from None

    def lines(self, after: int = 0, verbatim: bool = False) -> Iterator[str]:
        """The lines past number `after`. Unless `verbatim`, blank lines and trailing space go."""
        self.line = None
        with self._open_text() as stream:
            number = idle = 0
            while text := stream.readline(MAX_LINE_LENGTH + 1):
                self.line = number = number + 1
                if text[-1] != "\n":
                    if len(text) > MAX_LINE_LENGTH:
                        raise Unreadable(f"a line may have at most {MAX_LINE_LENGTH:,} characters")
                    # DOS marked the end of a file with Ctrl-Z.
                    text = text.rstrip("\x1a")
                    self.last_line_open = number if text.strip() else None
                if not text.isascii():
                    text = self._mended(text)
                if "\0" in text:
                    raise Unreadable("this is not text, but an archive or other binary data")
                if not text[:1].isdigit() and _IDLE.match(text):
                    idle += 1
                    if idle > MAX_IDLE_LINES + 10 * (number - idle):
                        cause = f"blank or comment lines pass the limit of {MAX_IDLE_LINES:,}"
                        raise Unreadable(cause)
                if number > after and verbatim:
                    yield text.rstrip("\n")
                elif number > after and (text := text.rstrip()):
                    yield text
        self.line = None

    def text(self, most: int = MAX_DOCUMENT_LENGTH) -> str:
        """The whole file, for a parser that takes it in one piece."""
        whole = io.StringIO()
        for text in self.lines(verbatim=True):
            if whole.write(text + "\n") and whole.tell() > most:
                raise Unreadable(f"a file of this kind may have at most {most:,} characters")
        return whole.getvalue()

    def read_at(self, offset: int, size: int) -> bytes:
        """Raw bytes. A pipe is copied only as far as it is read, so a bad one fails at once."""
        self.size(at_least=offset + size)
        self._file.seek(offset)
        return self._file.read(size)

    def size(self, at_least: int = sys.maxsize) -> int:
        """The number of bytes, or of those copied from a pipe once there are enough."""
        while self._pipe and self._file.seek(0, os.SEEK_END) < at_least:
            if not self._file.write(self._pipe.read(_BLOCK)):
                self._pipe = None
        return self._file.seek(0, os.SEEK_END)

    def _open_text(self) -> io.TextIOWrapper:
        stream: Any = io.BufferedReader(_ByteCursor(self), _BLOCK)
        if self.read_at(0, len(_ZIP)) == _ZIP:
            stream = _only_member(stream)
        start = stream.peek(8)
        for magic, decompress in _DECOMPRESSORS.items():
            if start.startswith(magic):
                stream = decompress(stream)
        encoding = next(name for name, mark in _ENCODINGS.items() if re.match(mark, stream.peek(4)))
        errors = "surrogateescape" if encoding == "utf-8" else "strict"
        return io.TextIOWrapper(stream, encoding, errors)

    def _mended(self, text: str) -> str:
        """Bytes that are not UTF-8 can only be in names and comments, where a guess is harmless."""
        mended = text.translate(_WINDOWS_1252)
        if mended != text:
            self.first_legacy_line = self.first_legacy_line or self.line
        return unicodedata.normalize("NFC", mended.replace("\ufeff", ""))


class _ByteCursor(io.RawIOBase):
    """One reader's own position in a source."""

    def __init__(self, source: Source) -> None:
        self._source = source
        self._offset = 0

    def readable(self) -> bool:
        return True

    def seekable(self) -> bool:
        return True

    def seek(self, offset: int, whence: int = os.SEEK_SET) -> int:
        if whence != os.SEEK_SET:
            offset += self._offset if whence == os.SEEK_CUR else self._source.size()
        if offset < 0:
            raise OSError("a position before the start of the file")
        self._offset = offset
        return offset

    def readinto(self, buffer: Any) -> int:
        data = self._source.read_at(self._offset, len(buffer))
        buffer[: len(data)] = data
        self._offset += len(data)
        return len(data)


def _only_member(stream: Any) -> Any:
    if not zipfile.is_zipfile(stream):
        raise Unreadable("this is not text, but a zip archive that is cut off or damaged", line=1)
    try:
        archive = zipfile.ZipFile(stream)
        names = [name for name in archive.namelist() if not _PACKAGING.search(name)]
        if len(names) == 1:
            return archive.open(names[0])
    except (RuntimeError, ValueError) as error:
        raise Unreadable(f"the zip archive cannot be opened ({error})") from None
    if "[Content_Types].xml" in names:
        raise Unreadable("this is a spreadsheet or an office document; save it as CSV")
    if not names:
        raise Unreadable("the zip archive is empty")
    listed = ", ".join(repr(name[:60]) for name in names[:5]) + ", …" * (len(names) > 5)
    raise Unreadable(f"the zip archive holds {len(names):,} files ({listed}); unpack one of them")
