"""Pickles of a `Graph` in format 1 name this place for some labels. Nothing else may use it."""

from isohash._core.graph.label_keys import Tag, Unhashable

__all__ = ["Tag", "Unhashable"]
