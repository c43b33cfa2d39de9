"""Map one drawing of ethanol onto another, and tell it from its isomer dimethyl ether."""

import networkx as nx

import isohash


def molecule(bonds: str) -> nx.Graph:
    """Read bonds such as 'C1-O1'. An atom's name starts with its element."""
    g = nx.Graph(bond.split("-") for bond in bonds.split())
    nx.set_node_attributes(g, {atom: atom[0] for atom in g}, "element")
    return g


ethanol = molecule("C1-C2 C2-O1 O1-H1 C1-H2 C1-H3 C1-H4 C2-H5 C2-H6")
redrawn = molecule("Ha-Oa Oa-Ca Ca-Hb Ca-Hc Ca-Cb Cb-Hd Cb-He Cb-Hf")
ether = molecule("C1-O1 O1-C2 C1-H1 C1-H2 C1-H3 C2-H4 C2-H5 C2-H6")

print(isohash.find_mapping(ethanol, redrawn, node_label="element"))
print(isohash.count_mappings(ethanol, redrawn, node_label="element"), "mappings in all")
print(isohash.compare(ethanol, ether, node_label="element").reason)
