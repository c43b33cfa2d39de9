"""Map a reaction's atoms so that the fewest bonds change. Needs RDKit."""

from math import inf

from rdkit import Chem

import isohash

# An ester and an amine give an amide and an alcohol.
reactants = Chem.MolFromSmiles("CCOC(=O)c1ccncc1.NCc1ccccc1")
products = Chem.MolFromSmiles("c1ccccc1CNC(=O)c1ccncc1.OCC")

costs = {
    "delete_node": inf,  # atoms are neither lost nor made, and keep their element
    "insert_node": inf,
    "relabel_node": inf,
    "delete_edge": lambda order: order,
    "insert_edge": lambda order: order,
    "relabel_edge": lambda old, new: abs(old - new),
}
changes = isohash.diff(reactants, products, True, costs, node_label="element", edge_label="order")
print(changes)

for number, (before, after) in enumerate(changes.mapping.items(), 1):
    reactants.GetAtomWithIdx(before).SetAtomMapNum(number)
    products.GetAtomWithIdx(after).SetAtomMapNum(number)
print(f"{Chem.MolToSmiles(reactants)}>>{Chem.MolToSmiles(products)}")
