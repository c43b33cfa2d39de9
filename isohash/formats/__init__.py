"""Graph files, most of which are parsed into a `ParsedGraph`. It imports `nx` and below."""
