"""Two graphs: mappings, reasons and predicates. It imports `identity` and below."""
