"""The paper's exemplar set, in SQLite, as `docs/collections.md` describes the file.

Of `collection` it imports only `batches`.
"""
