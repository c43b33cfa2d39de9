"""`node_match` and `edge_match`, which need be no equivalences. It imports `identity` and below."""
