"""One graph: the paper's hashes, canonical forms and the group. It imports `graph` and below."""
