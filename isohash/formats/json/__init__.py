"""Node-link JSON and its dialects. It imports only `base`."""
