"""Files that other libraries parse. It imports `text` and below."""
