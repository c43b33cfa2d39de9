"""A file's bytes and text, however it was saved, and messages that point into it."""

import codecs
import io
import re
import warnings
from collections.abc import Callable, Sequence
from enum import Enum
from importlib import import_module
from itertools import islice
from pathlib import Path
from typing import IO, Any, NamedTuple, TypeVar

from isohash.formats.base.folding import folded
from isohash.graph.caller import warn_caller

T = TypeVar("T")
DEEPEST_NESTING = 100
_HEAD_SIZE, _FIRST_ROWS = 1 << 16, 100
_MOST_IMPLIED, _IMPLIED_PER_CHARACTER = 2_000_000, 10
_MARKS = (
    (codecs.BOM_UTF32_LE, "utf-32"),
    (codecs.BOM_UTF32_BE, "utf-32"),
    (codecs.BOM_UTF16_LE, "utf-16"),
    (codecs.BOM_UTF16_BE, "utf-16"),
    (codecs.BOM_UTF8, "utf-8"),
)
_OTHER_FILES = {
    rb"BZh\d1AY|\xfd7zXZ|\x28\xb5\x2f\xfd": "compressed, but not by gzip; unpack it",
    rb"\x80[\x02-\x05]": "a pickle, which could run code and is never read",
}


class ReadError(ValueError):
    """A file cannot be read as graphs. The message names the file.

    A parser yields one in place of a bad record if it can go on to the next.
    """


class Fit(Enum):
    """How well a layout explains a text that does not name its format."""

    NO = 0
    MAYBE = 1
    SURE = 2


def attempt(read: Callable[..., T], *arguments: Any) -> T | ReadError:
    try:
        return read(*arguments)
    except ReadError as error:
        return error


class Options(NamedTuple):
    directed: bool | None = None
    header: bool | None = None
    encoding: str | None = None
    separator: str | None = None
    columns: Sequence[str | int] | None = None
    comments: bool | None = None
    format: str | None = None  # as the caller named it


def option(keyword: str, value: str = "") -> str:
    """How both the function and the commands spell an option."""
    return f"{keyword}={value and repr(value)} or --{keyword} {value}".rstrip()


class _Rejoined(io.RawIOBase):
    """A stream with the bytes that were taken from it put back, since a pipe cannot seek."""

    def __init__(self, head: bytes, rest: IO[bytes]) -> None:
        self._head, self._read = io.BytesIO(head), getattr(rest, "read1", rest.read)

    def readable(self) -> bool:
        return True

    def readinto(self, buffer: Any) -> int:
        data = self._head.read(len(buffer)) or self._read(len(buffer))
        buffer[: len(data)] = data
        return len(data)


class Source:
    """One open file, with gzip undone. Call one of `lines`, `data` and `text`."""

    def __init__(self, name: str, stream: IO[bytes], options: Options) -> None:
        self.name, self.options = name, options
        self.format = ""  # once it is recognised
        self.inferred = False  # neither the caller nor the extension told the layout
        self.layout = ""  # what was inferred besides the format, in words
        self.folder: Path | None = None  # if the name is a folder's; the stream is then empty
        self._decoded: str | None = None
        self._text: str | None = None
        self._implied = 0
        self._look_into(stream)
        if self._head.startswith(b"\x1f\x8b"):
            import gzip

            self._look_into(gzip.GzipFile(fileobj=self._stream))
        for signature, what in _OTHER_FILES.items():
            if re.match(signature, self._head):
                raise self.error(f"it is {what}")
        self._encoding = options.encoding or _marked_encoding(self._head)

    def _look_into(self, stream: Any) -> None:
        self._head: bytes = stream.read(_HEAD_SIZE)
        self._stream = io.BufferedReader(_Rejoined(self._head, stream), _HEAD_SIZE)

    def error(self, message: str, line: int | None = None) -> ReadError:
        return ReadError(self._placed(message, line))

    def warn(self, message: str, line: int | None = None) -> None:
        warn_caller(self._placed(message, line))

    def too_deep(self, line: int) -> ReadError:
        return self.error(
            f"it is nested more than {DEEPEST_NESTING} deep, which is the limit", line
        )

    def imply(self, count: int) -> None:
        """Count values or edges that the text gives without listing them, as by a default."""
        self._implied += count
        limit = _MOST_IMPLIED + _IMPLIED_PER_CHARACTER * len(self._decoded or "")
        if self._implied > limit:
            raise self.error(
                f"its defaults or groups stand for more than {limit:,} values and edges, "
                "which is the limit for a file of its size"
            )

    def _placed(self, message: str, line: int | None) -> str:
        return f"{self.name}{'' if line is None else f', line {line}'}: {message}"

    def opening(self) -> str:
        """Roughly the first text, to tell the format by."""
        return folded(_tidied(self._head.decode(self._encoding or "utf-8", "replace")))

    def lines(self) -> IO[bytes]:
        """The lines of a file that should be ASCII, streamed if it is."""
        if self._encoding is None and b"\r" not in self._head.replace(b"\r\n", b"")[:-1]:
            return self._stream
        return io.BytesIO(self.text().encode())

    def starts_with(self, signature: bytes) -> bool:
        return self._head.startswith(signature)

    def data(self) -> bytes:
        return self._stream.read()

    def as_saved(self) -> str:
        if self._decoded is None:
            self._decoded = self._decode(self.data()).lstrip("\ufeff").rstrip("\x1a\0")
        if "\0" in (text := self._decoded):
            raise self.error(
                "it is no text file", line_at(_tidied(text), _tidied(text).index("\0"))
            )
        return text

    def unfolded(self) -> str:
        """For formats that declare their nodes or have escapes, which are folded once parsed."""
        return _tidied(self.as_saved())

    def text(self) -> str:
        if self._text is None:
            self._text = folded(self.unfolded())
        return self._text

    def numbered_lines(self, comments: str = "") -> list[tuple[int, str]]:
        """Without blank lines, and those that start with one of these characters."""
        lines = enumerate(map(str.strip, self.text().split("\n")), 1)
        return [(number, line) for number, line in lines if line and line[0] not in comments]

    def first_rows(self, comments: str = "") -> list[list[str]]:
        """The words of the first lines: a look that spares most files being split twice."""
        lines = (found[0].split() for found in re.finditer(r".+", self.text()))
        return list(islice((x for x in lines if x and x[0][0] not in comments), _FIRST_ROWS))

    def library(self, module: str, extra: str) -> Any:
        try:
            with warnings.catch_warnings(action="ignore"):  # its deprecations are not the caller's
                return import_module(module)
        except ImportError:
            raise ImportError(
                f"{self.name}: reading it needs {module.partition('.')[0]}; "
                f"install isohash with the extra {extra!r}"
            ) from None

    def _decode(self, data: bytes) -> str:
        try:
            return data.decode(self._encoding or "utf-8")
        except UnicodeDecodeError as error:
            return self._legacy_text(data, data.count(b"\n", 0, error.start) + 1)

    def _legacy_text(self, data: bytes, line: int) -> str:
        advice = "name the right one with encoding= or --encoding"
        if self._encoding is not None:
            raise self.error(f"the text is not in the encoding {self._encoding}; {advice}", line)
        if (text := _mostly_utf8(data)) is not None:
            self.warn(f"some bytes are not UTF-8, so read as Windows-1252; or {advice}", line)
            return text
        if b"\0" not in data:
            self.warn(f"not UTF-8, so read in the encoding Windows-1252; or {advice}", line)
        return _windows_text(data)


def _windows_text(data: bytes) -> str:
    try:
        return data.decode("cp1252")
    except UnicodeDecodeError:
        return data.decode("latin-1")


def _mostly_utf8(data: bytes) -> str | None:
    """Text pasted together from both encodings, in which a name must read alike throughout."""
    valid = data.decode(errors="ignore")
    strays = len(data) - len(valid.encode())
    beyond_ascii = len(valid) - len(valid.encode("ascii", "ignore"))
    if strays > beyond_ascii or b"\0" in data:
        return None
    escaped = {0xDC00 + byte: _windows_text(bytes([byte])) for byte in range(128, 256)}
    return data.decode(errors="surrogateescape").translate(escaped)


def line_at(text: str, offset: int) -> int:
    return text.count("\n", 0, offset) + 1


def _marked_encoding(head: bytes) -> str | None:
    for mark, encoding in _MARKS:
        if head.startswith(mark):
            return encoding
    start = head[:400]
    for zeros, others, order in ((start[1::2], start[::2], "le"), (start[::2], start[1::2], "be")):
        if 4 * zeros.count(0) > len(zeros) and 8 * others.count(0) < len(others):
            return f"utf-16-{order}"
    declared = re.match(rb"\s*<\?xml[^>]*encoding=[\"']([\w.-]+)", head)
    if not declared or not is_text_encoding(name := declared[1].decode()):
        return None
    # ASCII bytes that declare UTF-16 were saved again by an editor.
    return name if b"<?xml ".decode(name, "replace") == "<?xml " else None


def is_text_encoding(name: str) -> bool:
    """Python also has codecs for host names and for escapes, in which no file is saved."""
    try:
        b"te\xfft".decode(name, "replace")
    except (LookupError, ValueError):
        return False
    return not re.search("escape|idna|punycode", codecs.lookup(name).name)


def _tidied(text: str) -> str:
    return text.replace("\r\n", "\n").replace("\r", "\n").replace("\ufeff", "").rstrip("\x1a\0")
