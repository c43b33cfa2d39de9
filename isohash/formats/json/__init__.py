"""Node-link JSON and its dialects. It imports `tabular` and below."""
