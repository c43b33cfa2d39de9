"""RDKit's molecules. Nodes are atom indices. Stored hashes hold these labels."""

from collections.abc import Sequence
from functools import cache
from typing import Any

from isohash.graph.adapters.base import (
    Adapter,
    AuxiliaryVertices,
    Names,
    Outline,
    ask_each,
    dicts_of,
    names_in,
)
from isohash.graph.adapters.stereo import add_stereo
from isohash.graph.numbered import Label

_ORDERS = {"SINGLE": 1, "DOUBLE": 2, "TRIPLE": 3, "QUADRUPLE": 4, "AROMATIC": 1.5}
_GETTERS = {
    "charge": "GetFormalCharge",
    "isotope": "GetIsotope",
    "hydrogens": "GetTotalNumHs",
    "radicals": "GetNumRadicalElectrons",
    "aromatic": "GetIsAromatic",
}
_PARTS_OF_ATOM = "element", "charge", "isotope", "hydrogens", "radicals"
_OF_ATOMS = (*_PARTS_OF_ATOM, "atom", "aromatic")
_NODE_LABELS = {*_OF_ATOMS, "stereo", "fragment"}
# `GetBondWithIdx` takes time in proportion to the index, so more bonds are read from their atoms.
_FEW_BONDS = 500


class RdkitAdapter(Adapter):
    def __init__(self, g: Any) -> None:
        self.molecule, self.nodes, self.directed = g, range(g.GetNumAtoms()), False
        self.atoms = list(map(g.GetAtomWithIdx, self.nodes))
        if g.GetNumBonds() <= _FEW_BONDS:
            self.bonds = list(map(g.GetBondWithIdx, range(g.GetNumBonds())))
        else:
            bonds = {bond.GetIdx(): bond for atom in self.atoms for bond in atom.GetBonds()}
            self.bonds = list(bonds.values())
        ends = ask_each(self.bonds, "GetBeginAtomIdx"), ask_each(self.bonds, "GetEndAtomIdx")
        self.links = list(zip(*ends, strict=True))
        self._orders: list[Any] | None = None
        if _may_have_query(g):
            _refuse_queries(atom=self.atoms, bond=self.bonds)

    @staticmethod
    def outline(g: Any, node_names: Sequence[str], edge_names: Sequence[str]) -> Outline | None:
        known = _NODE_LABELS.issuperset(node_names) and {"order"}.issuperset(edge_names)
        if not known or _may_have_query(g) or g.NeedsUpdatePropertyCache():
            return None
        return Outline(False, g.GetNumAtoms(), g.GetNumBonds())

    def node_column(self, name: Any) -> Any:
        if name == "atom":
            return list(zip(*map(self.node_column, _PARTS_OF_ATOM), strict=True))
        if name == "hydrogens" and self.molecule.NeedsUpdatePropertyCache():
            raise ValueError(
                "the molecule's hydrogens are not counted; call Chem.SanitizeMol first"
            )
        if name == "element":
            return _elements(self.atoms)
        return ask_each(self.atoms, _GETTERS[name]) if name in _GETTERS else None

    def edge_column(self, name: Any) -> Any:
        if name == "order" and self._orders is None:
            kinds = ask_each(self.bonds, "GetBondType"), ask_each(self.bonds, "GetIsAromatic")
            self._orders = list(map(_order, *kinds))
        return self._orders if name == "order" else None

    def node_data(self, names: Names) -> list[Any]:
        wanted = [name for name in _OF_ATOMS if names is None or name in names]
        return _data(self.atoms, {name: self.node_column(name) for name in wanted}, names)

    def edge_data(self, names: Names) -> list[Any]:
        wanted = names is None or "order" in names
        return _data(self.bonds, {"order": self.edge_column("order")} if wanted else {}, names)

    def default_labels(self, fragment: bool) -> tuple[Label, Label]:
        return "fragment" if fragment else ["atom", "stereo"], "order"

    def expand(self, node_label: Label) -> tuple[Label, AuxiliaryVertices | None]:
        names = names_in(node_label) or ()
        if "stereo" not in names and "fragment" not in names:
            return node_label, None
        auxiliary = AuxiliaryVertices(len(self.atoms))
        if "stereo" in names:
            add_stereo(self.molecule, self.atoms, self.bonds, auxiliary)
        if "fragment" in names:
            self._add_marks(auxiliary)
        rest = ["element" if name == "fragment" else name for name in names if name != "stereo"]
        return rest[0] if len(rest) == 1 else rest, auxiliary

    def arrows(self) -> list[int]:
        return [i for i, order in enumerate(self.edge_column("order")) if order == "dative"]

    def _add_marks(self, auxiliary: AuxiliaryVertices) -> None:
        """As vertices, a pattern's charges must be in the host, while a host's may be left over."""
        for name in ("charge", "isotope", "radicals"):
            for v, value in enumerate(self.node_column(name)):
                if value:
                    auxiliary.add((name, value), atom=[v])


def _elements(atoms: list[Any]) -> list[str]:
    """A dummy atom's symbol can be any text."""
    pairs = zip(ask_each(atoms, "GetSymbol"), ask_each(atoms, "GetAtomicNum"), strict=True)
    return [symbol if number else "*" for symbol, number in pairs]


@cache
def _order(bond_type: Any, aromatic: bool) -> float | str:
    name = bond_type.name
    if name in ("SINGLE", "DOUBLE") and aromatic:
        return 1.5  # `Kekulize` keeps the flag
    return _ORDERS.get(name) or str(name).lower()


def _may_have_query(molecule: Any) -> bool:
    """Older releases of RDKit can only be asked atom by atom."""
    return not hasattr(molecule, "HasQuery") or bool(molecule.HasQuery())


def _refuse_queries(**parts: list[Any]) -> None:
    for part, items in parts.items():
        if query := next((item for item in items if item.HasQuery()), None):
            raise ValueError(
                f"{part} {query.GetIdx()} is the SMARTS query {query.GetSmarts()}; "
                "make the molecule with MolFromSmiles, and loosen it with labels or predicates"
            )


def _data(items: list[Any], columns: dict[str, Any], names: Names) -> list[dict[Any, Any]]:
    """Other names are RDKit's properties, as `SetProp` gives them."""
    data = dicts_of(columns, len(items))
    if names is None or len(columns) < len(names):
        data = [
            item.GetPropsAsDict(False, False) | own for item, own in zip(items, data, strict=True)
        ]
    return data
