"""Graph files: `reading` picks a parser, and most parsers give a `Listing`, which becomes a graph.

It imports `nx` and below.
"""
