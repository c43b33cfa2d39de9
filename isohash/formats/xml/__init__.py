"""GraphML and GEXF. It imports only `base`."""
