"""Two graphs: mappings and reasons. It imports `question` and below."""
