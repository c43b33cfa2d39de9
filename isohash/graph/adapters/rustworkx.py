"""rustworkx's graphs. Nodes are node indices, and payloads take the place of attribute dicts."""

from typing import Any

from isohash.graph.adapters.base import Adapter, Names


class RustworkxAdapter(Adapter):
    def __init__(self, g: Any) -> None:
        self.g, self.directed = g, hasattr(g, "in_degree")
        self.nodes, self.links = list(g.node_indices()), g.edge_list()
        if self.nodes and self.nodes[-1] != len(self.nodes) - 1:  # removals leave holes
            place = {index: v for v, index in enumerate(self.nodes)}
            self.links = [(place[u], place[v]) for u, v in self.links]

    def node_data(self, names: Names) -> Any:
        return self.g.nodes()

    def edge_data(self, names: Names) -> Any:
        return self.g.edges()
