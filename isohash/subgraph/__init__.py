"""A pattern in a host. It imports `matching` and below."""
