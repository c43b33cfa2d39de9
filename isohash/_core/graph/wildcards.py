"""Labels of a pattern that stand for several of the host's."""

from typing import Any, final

from isohash._core.graph.label_keys import label_key, label_value


@final
class AnyOf:
    """As a label in a pattern, it matches each of the labels that it lists.

    Examples
    --------
    >>> halogen = nx.Graph()
    >>> halogen.add_node("X", element=AnyOf("F", "Cl", "Br", "I"))
    >>> salt = nx.Graph()
    >>> salt.add_nodes_from([(0, {"element": "Na"}), (1, {"element": "Cl"})])
    >>> find_subgraph(halogen, salt, node_label="element")
    {'X': 1}
    """

    __module__ = "isohash"

    def __init__(self, *labels: Any) -> None:
        self._keys = dict.fromkeys(map(label_key, labels))

    def __eq__(self, other: object) -> bool:
        return type(other) is AnyOf and self._keys == other._keys

    def __hash__(self) -> int:
        return hash(frozenset(self._keys))

    def __repr__(self) -> str:
        return f"AnyOf({', '.join(repr(label_value(key)) for key in self._keys)})"

    def __reduce__(self) -> tuple[Any, ...]:
        return AnyOf, tuple(map(label_value, self._keys))


class _Anything:
    """As a label in a pattern, it matches every label."""

    __module__ = "isohash"

    def __repr__(self) -> str:
        return "ANY"

    def __reduce__(self) -> str:
        return "ANY"


ANY = _Anything()
WILD_TYPES = AnyOf, _Anything


def covers(wanted: Any, key: Any) -> bool:
    """Whether a pattern's label matches a host's. Both are keys."""
    if wanted is ANY:
        return True
    if type(wanted) is AnyOf:
        return wanted == key or any(covers(member, key) for member in wanted._keys)
    if type(wanted) is tuple and type(key) is tuple:
        return len(wanted) == len(key) and all(map(covers, wanted, key))
    return bool(wanted == key)
