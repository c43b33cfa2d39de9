"""Generators, orbits, stabilisers and a group's factors. It imports `hashing` and below."""
