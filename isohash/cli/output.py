"""Notes on standard error, and files that are replaced only when complete."""

import os
import shutil
import sys
from collections.abc import Iterable, Iterator
from contextlib import contextmanager, suppress
from typing import IO, Any, cast

from isohash.graph.printable import plain

TROUBLE = 2


def note(message: str) -> None:
    print(f"isohash: {plain(message)}", file=sys.stderr)


def describe(error: BaseException) -> str:
    if isinstance(error, OSError) and error.filename is not None:
        return f"{error.filename}: {error.strerror}"
    return str(error) or ("out of memory" if isinstance(error, MemoryError) else repr(error))


def json_line(**fields: Any) -> str:
    import json

    return json.dumps(fields, default=str)


@contextmanager
def replacing(path: str | None) -> Iterator[IO[bytes]]:
    """Write to a file, gzipped if its name says so; or to standard output."""
    if path in (None, "-"):
        yield sys.stdout.buffer
        sys.stdout.buffer.flush()
        return
    assert path is not None
    device = os.path.exists(path) and not os.path.isfile(path)
    with open(path, "wb") if device else _draft_of(path) as stream:
        if path.lower().endswith(".gz"):
            import gzip

            with gzip.GzipFile("", "wb", 6, stream, 0) as packed:
                yield cast(IO[bytes], packed)
        else:
            yield stream


@contextmanager
def _draft_of(path: str) -> Iterator[IO[bytes]]:
    target = os.path.realpath(path)
    draft = f"{target}.{os.urandom(4).hex()}.part"
    try:
        with open(draft, "xb") as stream:
            yield stream
            stream.flush()
            os.fsync(stream.fileno())
        if os.path.exists(target):
            shutil.copymode(target, draft)
        os.replace(draft, target)
    except OSError as error:
        if error.filename == draft:
            error.filename = path
        raise
    finally:
        with suppress(OSError):
            os.remove(draft)


def plot(path: str, graphs: Any, result: Any, labels: dict[str, Any], names: Iterable[str]) -> None:
    """Draw a comparison, or a pattern's mapping."""
    from isohash.drawing import draw_comparison, draw_match, new_figure

    figure, draw = (
        new_figure(on_screen=False),
        draw_match if type(result) is dict else draw_comparison,
    )
    draw(figure, graphs, result, labels, list(map(os.path.basename, names)))
    with replacing(path) as stream:
        figure.savefig(stream, format=os.path.splitext(path)[1][1:].lower() or "png")
