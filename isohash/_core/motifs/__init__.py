"""Counts a graph's small connected induced subgraphs. It imports `subgraph` and below."""
