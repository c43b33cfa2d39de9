"""Pickles of a `Graph` in format 1 name this place for some labels. Nothing else may use it."""

from isohash._core.graph.label_keys import Opaque as Unhashable
from isohash._core.graph.label_tags import Tag

__all__ = ["Tag", "Unhashable"]
