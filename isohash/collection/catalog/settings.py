"""The labels that a catalog's file was made with."""

from isohash._core.graph.edge_key import EDGE_KEY
from isohash._core.graph.label_keys import label_key, label_value
from isohash._core.runtime.call import Call
from isohash.collection.catalog import index
from isohash.collection.catalog.database import Database
from isohash.graph.adapters.base import names_in
from isohash.graph.content_keys import content_key
from isohash.graph.label_bytes import decode_label, encode_label
from isohash.graph.labelling import Label


def setting(label: Label) -> bytes:
    if callable(label):
        return b"function"
    if EDGE_KEY in (names := names_in(label) or ()):
        others = tuple(None if name is EDGE_KEY else name for name in names)
        return b"K%d," % names.index(EDGE_KEY) + setting(None if label is EDGE_KEY else others)
    key = label_key(tuple(label) if isinstance(label, list) else label)
    return encode_label(content_key(key, set()))


def check_settings(database: Database, wanted: dict[str, bytes], call: Call) -> None:
    stored = database.read(index.settings, call)
    if not {*wanted, "scheme"} <= stored.keys():
        raise ValueError(f"{database.name} is damaged: its settings are missing")
    for keyword, value in wanted.items():
        if stored[keyword] != value:
            raise ValueError(
                f"{database.name} was made with {keyword}={_shown(stored[keyword])}, "
                f"so it cannot be opened with {keyword}={_shown(value)}"
            )


def _shown(setting: bytes) -> str:
    if setting.startswith(b"K"):
        return f"{_shown(setting.partition(b',')[2])}, with isohash.EDGE_KEY for None"
    return "<a function>" if setting == b"function" else repr(label_value(decode_label(setting)))


def stored_names(path: str, call: Call) -> list[list[str]]:
    """For the commands: the names of the node labels and of the edge labels of an existing file."""
    database = Database(path, {}, call)
    try:
        stored = database.read(index.settings, call)
    finally:
        database.close()
    values = [stored.get(keyword, b"N") for keyword in ("node_label", "edge_label")]
    labels = [label_value(decode_label(x)) if x[:1] in b"ST" else None for x in values]
    return [[] if label is None else list(names_in(label) or ()) for label in labels]
