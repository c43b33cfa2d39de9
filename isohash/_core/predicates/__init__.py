"""The inner loops of `node_match` and `edge_match`. It imports `search` and below."""
