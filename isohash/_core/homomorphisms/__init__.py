"""Counts maps that keep a pattern's links, one-to-one or not. It imports `subgraph` and below."""
