"""Rows of cells: edge lists and matrices. It imports only `base`."""
