"""Rows of arcs, reading into them, and the check of a mapping. It imports `runtime`."""
