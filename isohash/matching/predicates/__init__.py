"""Matching under `node_match` and `edge_match`, which may be asymmetric or not transitive.

Of `matching` it imports only `graph_pair`.
"""
