"""Where two graphs differ, and what they share. It imports `graph` and `runtime`.

`entry` is the way in. `repair` and `annealing` improve an `alignment` in `rounds`, each of which
pairs vertices by `growth`, `guessing` or `soft_assignment`. The exact searches are `edit_search`,
`induced_search` and `edge_search`. `evidence` tells which pairs are sure.
"""
