"""Pickles of a `Group` in format 1 name this place. Nothing else may use it."""

from isohash.identity.factored_group import FactoredGroup as Permutations

__all__ = ["Permutations"]
