"""The search for a pattern in a host. It imports `predicates` and below.

`entry` is the way in. `cheap_ways` come first; `portfolio` brings in `candidates` and the
searches over `domains` as the work grows.
"""
