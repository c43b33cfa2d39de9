"""Graph files. `reading` picks a parser; most parsers give a `Listing`, which becomes a graph."""
