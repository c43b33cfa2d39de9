"""networkx's names and the backend. `import networkx` loads this file, so it stays empty."""
