"""Where two graphs differ, and what they share. It imports `subgraph` and below."""
