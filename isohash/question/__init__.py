"""Two graphs and their keywords, checked and read. It imports `predicates` and below."""
