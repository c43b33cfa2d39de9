"""Pickles of a `Graph` in format 1 name this place. Nothing else may use it."""

from isohash._core.graph.incidence import from_packed

__all__ = ["from_packed"]
