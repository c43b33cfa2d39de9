"""RDKit's molecules. Nodes are atom indices. Stored hashes hold these labels."""

from __future__ import annotations

from collections.abc import Callable
from typing import Any

from isohash.graph.adapters.base import Adapter, Helpers, Names, names_in
from isohash.graph.adapters.stereo import add_stereo
from isohash.graph.numbered import Label

_ORDERS = {"SINGLE": 1, "DOUBLE": 2, "TRIPLE": 3, "QUADRUPLE": 4, "AROMATIC": 1.5}


def _element(atom: Any) -> str:
    return str(atom.GetSymbol()) if atom.GetAtomicNum() else "*"


def _order(bond: Any) -> float | str:
    name = bond.GetBondType().name
    if name in ("SINGLE", "DOUBLE") and bond.GetIsAromatic():
        return 1.5  # `Kekulize` keeps the flag
    return _ORDERS.get(name) or str(name).lower()


_PROPERTIES: dict[str, Callable[[Any], Any]] = {
    "element": _element,
    "charge": lambda atom: atom.GetFormalCharge(),
    "isotope": lambda atom: atom.GetIsotope(),
    "hydrogens": lambda atom: atom.GetTotalNumHs(),
    "radicals": lambda atom: atom.GetNumRadicalElectrons(),
}
_OF_ATOMS = _PROPERTIES | {
    "atom": lambda atom: tuple([read(atom) for read in _PROPERTIES.values()]),
    "aromatic": lambda atom: atom.GetIsAromatic(),
}
_OF_BONDS = {"order": _order}


class RdkitAdapter(Adapter):
    def __init__(self, g: Any) -> None:
        self.molecule, self.nodes, self.directed = g, range(g.GetNumAtoms()), False
        self.atoms = list(map(g.GetAtomWithIdx, self.nodes))
        # `GetBondWithIdx` takes time in proportion to the index.
        bonds = {bond.GetIdx(): bond for atom in self.atoms for bond in atom.GetBonds()}
        self.bonds = list(bonds.values())
        self.links = [(bond.GetBeginAtomIdx(), bond.GetEndAtomIdx()) for bond in self.bonds]
        for part, items in (("atom", self.atoms), ("bond", self.bonds)):
            if query := next((item for item in items if item.HasQuery()), None):
                raise ValueError(
                    f"{part} {query.GetIdx()} is the SMARTS query {query.GetSmarts()}; "
                    "make the molecule with MolFromSmiles, and loosen it with labels or predicates"
                )

    def node_data(self, names: Names) -> list[Any]:
        counts = names is None or "atom" in names or "hydrogens" in names
        if counts and self.molecule.NeedsUpdatePropertyCache():
            raise ValueError(
                "the molecule's hydrogens are not counted; call Chem.SanitizeMol first"
            )
        return _data(self.atoms, _OF_ATOMS, names)

    def edge_data(self, names: Names) -> list[Any]:
        return _data(self.bonds, _OF_BONDS, names)

    def default_labels(self, fragment: bool) -> tuple[Label, Label]:
        return "fragment" if fragment else ["atom", "stereo"], "order"

    def expand(self, node_label: Label) -> tuple[Label, Helpers | None]:
        names = names_in(node_label) or ()
        if "stereo" not in names and "fragment" not in names:
            return node_label, None
        helpers = Helpers(len(self.atoms))
        if "stereo" in names:
            add_stereo(self.molecule, self.atoms, self.bonds, helpers)
        if "fragment" in names:
            self._add_marks(helpers)
        rest = ["element" if name == "fragment" else name for name in names if name != "stereo"]
        return rest[0] if len(rest) == 1 else rest, helpers

    def arrows(self) -> list[int]:
        return [i for i, bond in enumerate(self.bonds) if bond.GetBondType().name == "DATIVE"]

    def _add_marks(self, helpers: Helpers) -> None:
        """As helpers, a pattern's charges must be in the host, while a host's may be left over."""
        for name in ("charge", "isotope", "radicals"):
            for v, value in enumerate(map(_PROPERTIES[name], self.atoms)):
                if value:
                    helpers.add((name, value), atom=[v])


def _data(items: list[Any], readers: dict[str, Any], names: Names) -> list[dict[Any, Any]]:
    """Other names are RDKit's properties, as `SetProp` gives them."""
    wanted = [(name, read) for name, read in readers.items() if names is None or name in names]
    data = [{name: read(item) for name, read in wanted} for item in items]
    if names is None or len(wanted) < len(names):
        data = [
            item.GetPropsAsDict(False, False) | own for item, own in zip(items, data, strict=True)
        ]
    return data
