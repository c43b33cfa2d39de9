"""The paper's exemplar set, in SQLite. `docs/collections.md` describes the file."""
