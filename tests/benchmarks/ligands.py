"""Common parts and cores of series of ligands, beside RDKit. Both start from RDKit's molecules."""

import random
from functools import partial
from itertools import combinations

from rdkit.Chem import rdFMCS, rdRascalMCES
from support import ligands
from support.ligands import SERIES, SKELETON, common_bonds, scrambled

import isohash
from benchmarks.measure import print_header, print_row, shown, timed, times

TINY = "cut-off within"
LIMIT = 2  # seconds, for each of rdFMCS's calls
WHOLE = {"connected": True, "whole_rings": True}


def by_rdkit(molecules, typed=True, whole_rings=True, share=1.0):
    atoms = rdFMCS.AtomCompare.CompareElements if typed else rdFMCS.AtomCompare.CompareAny
    bonds = rdFMCS.BondCompare.CompareOrderExact if typed else rdFMCS.BondCompare.CompareAny
    return rdFMCS.FindMCS(
        molecules,
        threshold=share,
        timeout=LIMIT,
        atomCompare=atoms,
        bondCompare=bonds,
        completeRingsOnly=whole_rings,
    )


def cheapest_by_rdkit(a, b, costs):
    query = by_rdkit([a, b], typed=False).queryMol
    ours, theirs = (m.GetSubstructMatches(query, uniquify=k) for m, k in ((a, True), (b, False)))
    return min((costs[x, y].sum() for x in ours for y in theirs), default=None)


def whole_ring_rows(rng, typed):
    for a, b, row in ligands.simulated_pairs(rng):
        wanted = int(row["typed bonds" if typed else "skeleton bonds"])
        ours = partial(isohash.common_subgraph, a, b, **WHOLE, **({} if typed else SKELETON))
        yield (
            ours,
            partial(by_rdkit, [a, b], typed),
            lambda m, a=a, b=b, k=wanted: common_bonds(a, b, m, typed, **WHOLE) == k,
        )


def cheapest_rows(rng):
    for a, b, row in ligands.simulated_pairs(rng):
        costs, least = ligands.squared_distances(a, b), float(row["skeleton least cost"])
        ours = partial(isohash.common_subgraph, a, b, **WHOLE, **SKELETON, cost=costs)
        yield (
            ours,
            partial(cheapest_by_rdkit, a, b, costs),
            lambda m, c=costs, k=least: abs(c[[*m], [*m.values()]].sum() - k) < 1e-3,
        )


def series_of(name):
    return list(ligands.series(name).values())


def core_rows(rng):
    for row in ligands.rows("CORES"):
        molecules = [scrambled(m, rng) for m in series_of(row["series"])]
        keywords = {"share": float(row["share"]), "whole_rings": row["whole rings"] == "True"}

        def is_right(core, molecules=molecules, keywords=keywords, row=row):
            return ligands.is_core(core, molecules, **keywords) and len(core.edges) >= int(
                row["best known"]
            )

        yield (
            partial(isohash.common_core, molecules, **keywords),
            partial(by_rdkit, molecules, **keywords),
            is_right,
        )


def cut_off_rows(rng, pairs):
    options = rdRascalMCES.RascalOptions()
    options.completeAromaticRings, options.maxBondMatchPairs, options.timeout = False, 10_000, 10
    for a, b in pairs:
        a, b, needed = scrambled(a, rng), scrambled(b, rng), ligands.bonds_needed(a, b)

        def is_right(mapping, a=a, b=b, needed=needed):
            if mapping is not None:
                return common_bonds(a, b, mapping) >= needed
            return all(len(x.bondMatches()) < needed for x in rdRascalMCES.FindMCES(a, b, options))

        yield (
            partial(isohash.common_subgraph, a, b, at_least=needed),
            partial(rdRascalMCES.FindMCES, a, b, options),
            is_right,
        )


def run(options):
    rng, step = random.Random(options.seed), 50 if options.tiny else 1
    within = [pair for name in SERIES for pair in combinations(series_of(name)[:16], 2)]
    mixture = list(combinations([m for name in SERIES for m in series_of(name)[:8]], 2))
    print_header("in total", "calls", "isohash", "its slowest", "RDKit", "lead")
    for name, rows in [
        ("whole rings, typed", whole_ring_rows(rng, True)),
        ("whole rings, skeletons", whole_ring_rows(rng, False)),
        ("the cheapest mapping of the skeletons", cheapest_rows(rng)),
        ("cores", core_rows(rng)),
        ("cut-off within a series", cut_off_rows(rng, within[::step])),
        ("cut-off in a mixture", cut_off_rows(rng, mixture)),
    ]:
        if options.only in name:
            ours, theirs = [], []
            for own, other, is_right in rows:
                seconds, answer = timed(own)
                assert is_right(answer), (name, len(ours))
                ours.append(seconds)
                theirs.append(timed(other)[0])
            figures = map(shown, (sum(ours), max(ours), sum(theirs)))
            print_row(name, len(ours), *figures, times(sum(theirs) / sum(ours)))
