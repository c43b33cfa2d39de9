"""Formats with a syntax of their own. It imports `xml` and below."""
