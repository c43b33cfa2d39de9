"""Canonical forms, singly and in batches. It imports `search` and below."""
