"""The name that stands for a multigraph edge's key."""


class _EdgeKey:
    """As `edge_label`, alone or in a list of names, it stands for a multigraph edge's key."""

    __module__ = "isohash"

    def __repr__(self) -> str:
        return "isohash.EDGE_KEY"

    def __reduce__(self) -> str:
        return "EDGE_KEY"


EDGE_KEY = _EdgeKey()
"""As `edge_label`, alone or in a list of names, it stands for a multigraph edge's key."""
