"""networkx's names and the backend. It imports `collection` and below.

`import networkx` loads this file, so it stays empty.
"""
