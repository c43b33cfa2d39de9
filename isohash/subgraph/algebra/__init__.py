"""Counts by sums of homomorphisms, which need no listing. It imports `identity` and below.

A homomorphism keeps a pattern's links, and may put two vertices on one image. So its count falls
apart wherever the pattern can be cut (Curticapean, Dell and Marx).
"""
