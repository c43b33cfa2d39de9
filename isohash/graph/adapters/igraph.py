"""igraph's graphs. Nodes are vertex indices."""

from typing import Any

from isohash.graph.adapters.base import Adapter, Names, dicts_of


class IgraphAdapter(Adapter):
    def __init__(self, g: Any) -> None:
        self.g, self.directed = g, g.is_directed()
        self.nodes, self.links = range(g.vcount()), g.get_edgelist()

    def node_data(self, names: Names) -> list[Any]:
        return dicts_of(_columns(self.g.vs, self.g.vertex_attributes(), names), len(self.nodes))

    def edge_data(self, names: Names) -> list[Any]:
        return dicts_of(_columns(self.g.es, self.g.edge_attributes(), names), len(self.links))


def _columns(items: Any, present: list[str], names: Names) -> dict[Any, Any]:
    return {
        name: items.get_attribute_values(name) for name in present if names is None or name in names
    }
