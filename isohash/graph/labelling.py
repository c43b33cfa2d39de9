"""How a graph's labels were made."""

from __future__ import annotations

from collections.abc import Callable, Hashable, Sequence
from functools import lru_cache
from typing import Any, NamedTuple, TypeAlias, final

Label: TypeAlias = Hashable | list[Any] | Callable[[Any], Any] | None


@final
class optional:
    """A label's name that a graph may lack wholly, so that all its labels read as None.

    Without this such a name is an error, since it is usually a typo. Hashes, pickles and catalogs
    are the same as for the plain name.

    Examples
    --------
    >>> are_isomorphic(nx.path_graph(3), nx.star_graph(2), node_label=optional("charge"))
    True
    """

    __slots__ = ("name",)
    __module__ = "isohash"

    def __init__(self, name: Hashable) -> None:
        if name is None or callable(name) or isinstance(name, (list, tuple, optional)):
            raise TypeError(f"optional takes the name of one attribute, not {name!r}")
        self.name = name

    def __repr__(self) -> str:
        return f"isohash.optional({self.name!r})"


def plain_label(label: Label) -> Label:
    """The same without `optional`."""
    if type(label) is optional:
        return label.name
    if isinstance(label, (list, tuple)) and optional in map(type, label):
        return [plain_label(name) for name in label]
    return label


def names_in(label: Label) -> Sequence[Any] | None:
    if callable(label):
        return None
    label = plain_label(label)
    return label if isinstance(label, (list, tuple)) else [label]


def is_optional(name: Any, label: Label) -> bool:
    items = label if isinstance(label, (list, tuple)) else [label]
    return any(type(item) is optional and item.name == name for item in items)


class Origin(NamedTuple):
    """Of the node labels or the edge labels. Pickles hold the first two fields."""

    kind: str  # "name", "names", "function", or that of a constant below
    names: tuple[Any, ...] = ()
    function: Any = None  # equal for functions that surely do the same; None if unknown

    def label(self) -> Label:
        """For a named origin, the keyword's value."""
        return self.names[0] if self.kind == "name" else list(self.names)

    def is_named(self) -> bool:
        return self.kind in ("name", "names")

    def __str__(self) -> str:
        if self.kind == BIADJACENCY:
            return " and ".join(["a matrix's two sides", *self.names[1:]])
        return repr(self.label()) if self.is_named() else _IN_WORDS[self.kind]


NO_LABELS = Origin("none")
VALUES = Origin("values")
ENTRIES = Origin("entries")
ONES = Origin("ones")  # a matrix of zeros and ones, read without labels; it is never stored
UNRECORDED = Origin("unrecorded")  # by a catalog
ROWS = Origin("rows")  # of relations, in place of edges
BIADJACENCY = "biadjacency"  # a kind of node labels, whose names are the arguments that were given
_IN_WORDS = {
    "function": "a function",
    "values": "a list of values",
    "entries": "a matrix's entries",
    "ones": "a matrix of zeros and ones",
    "rows": "the rows of relations",
    "unrecorded": "means that were not recorded",
}


class Labelling(NamedTuple):
    nodes: Origin = NO_LABELS
    edges: Origin = NO_LABELS
    molecule: bool = False  # the names are those of `docs/libraries.md`
    by_default: bool = False  # the library chose the labels, and the user did not

    def as_stored(self) -> Labelling:
        return self._replace(edges=NO_LABELS) if self.edges == ONES else self

    def fields(self) -> tuple[Any, ...]:
        """Plain values, for a pickle."""
        return (
            tuple(self.nodes[:2]),
            tuple(self.as_stored().edges[:2]),
            self.molecule,
            self.by_default,
        )


def labelling_from(nodes: Any, edges: Any, molecule: bool, by_default: bool) -> Labelling:
    return Labelling(Origin(*nodes), Origin(*edges), molecule, by_default)


@lru_cache(maxsize=64)
def _named(name: str) -> Origin:
    return Origin("name", (name,))


def origin_of(label: Label) -> Origin:
    if label is None:
        return NO_LABELS
    if type(label) is str:
        return _named(label)
    if callable(label):
        # A lambda in a loop is a new function each time, but with the same code.
        plain = getattr(label, "__closure__", True) is None and not hasattr(label, "__self__")
        plain = plain and not label.__defaults__ and not label.__kwdefaults__
        return Origin("function", (), (label.__code__, label.__module__) if plain else label)
    label = plain_label(label)
    if isinstance(label, (list, tuple)):
        return Origin("names", tuple(label))
    return Origin("name", (label,))


def without_structure(label: Label) -> Label:
    """What a molecule's atoms are labelled by, once auxiliary vertices stand for the rest."""
    names = names_in(label) or ()
    if "stereo" not in names and "fragment" not in names:
        return label
    rest = ["element" if name == "fragment" else name for name in names if name != "stereo"]
    return rest[0] if len(rest) == 1 else rest
