"""The isomorphism of least cost, found through the group's structure. It imports `matcher`."""
