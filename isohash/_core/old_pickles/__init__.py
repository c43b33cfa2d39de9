"""Pickles of format 1 import these modules as `isohash._core.*`. Nothing else may."""
