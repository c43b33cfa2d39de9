"""The public hashes, over MD5. May import `search` and the layers below it."""
