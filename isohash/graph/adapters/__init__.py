"""The ways in from other libraries: an `Adapter` for each. It imports `graph.numbered` and below.

No library is imported here. Whoever holds one of its graphs has done that.
"""
