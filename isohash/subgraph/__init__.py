"""A pattern in a host. It imports `question` and below."""
