"""Stereochemistry as auxiliary vertex vertices, which only the permutations that keep it extend to.

It follows the geometry that RDKit has recorded, and needs no priority rules.
"""

from itertools import compress
from typing import Any

from isohash.graph.adapters.base import AuxiliaryVertices, ask_each

_WAY_OUT = 'compare without stereochemistry, by node_label="atom" and edge_label="order"'
_CIS = {"STEREOZ": True, "STEREOCIS": True, "STEREOE": False, "STEREOTRANS": False}


def add_stereo(
    molecule: Any, atoms: list[Any], bonds: list[Any], auxiliary: AuxiliaryVertices
) -> None:
    if any(group.GetGroupType().name != "STEREO_ABSOLUTE" for group in molecule.GetStereoGroups()):
        raise ValueError(
            f"the molecule has AND or OR stereo groups, which are not covered; {_WAY_OUT}"
        )
    for centre, atom in compress(enumerate(atoms), ask_each(atoms, "GetChiralTag")):
        _add_centre(auxiliary, centre, _anticlockwise(atom))
    for bond in compress(bonds, ask_each(bonds, "GetStereo")):
        if bond.GetStereo().name != "STEREOANY":
            _add_double_bond(auxiliary, bond)


def _neighbours(atom: Any) -> list[int]:
    return [bond.GetOtherAtomIdx(atom.GetIdx()) for bond in atom.GetBonds()]


def _anticlockwise(atom: Any) -> list[int]:
    """The neighbours in an order of that sense. An implicit hydrogen or a lone pair comes last."""
    tag, around = atom.GetChiralTag().name, _neighbours(atom)
    if tag not in ("CHI_TETRAHEDRAL_CW", "CHI_TETRAHEDRAL_CCW") or not 2 <= len(around) <= 4:
        raise ValueError(
            f"atom {atom.GetIdx()} has the stereo {tag}, which is not covered; {_WAY_OUT}"
        )
    if tag == "CHI_TETRAHEDRAL_CW":
        around[:2] = around[1::-1]
    return around


def _add_centre(auxiliary: AuxiliaryVertices, centre: int, around: list[int]) -> None:
    """The even permutations of four neighbours are those that rotate their three pairings."""
    if len(around) == 2:
        auxiliary.add("centre", centre=[centre], first=around[:1], second=around[1:])
        return
    ring = [auxiliary.add("centre", centre=[centre]) for _ in range(3)]
    for i, vertex in enumerate(ring):
        auxiliary.join(vertex, "next", [ring[(i + 1) % 3]])
        if len(around) == 3:
            auxiliary.join(vertex, "neighbour", [around[i]])
            continue
        for pair in ([around[i], around[3]], around[:i] + around[i + 1 : 3]):
            auxiliary.add("pair", pairing=[vertex], neighbour=pair)


def _add_double_bond(auxiliary: AuxiliaryVertices, bond: Any) -> None:
    name, references = bond.GetStereo().name, list(bond.GetStereoAtoms())
    if name not in _CIS or len(references) != 2:
        raise ValueError(
            f"bond {bond.GetIdx()} has the stereo {name}, which is not covered; {_WAY_OUT}"
        )
    ends = bond.GetBeginAtomIdx(), bond.GetEndAtomIdx()
    near, far = (
        set(_neighbours(atom)) - {*ends} for atom in (bond.GetBeginAtom(), bond.GetEndAtom())
    )
    for a in sorted(near):
        for b in sorted(far):
            cis = _CIS[name] == ((a in references) == (b in references))
            auxiliary.add("cis" if cis else "trans", centre=ends, neighbour=(a, b))
