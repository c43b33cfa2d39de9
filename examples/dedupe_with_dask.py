"""Deduplicate graphs that are spread over many files, with a Dask bag. Needs the extra `dask`.

Give the files as arguments. For a cluster, pass its address to `Client`.
"""

import sys
from pathlib import Path

import dask.bag
from distributed import Client

import isohash


def keyed(path: str) -> list[tuple[str, tuple[str, int]]]:
    graphs = isohash.read_graphs(path)
    return [(isohash.canonical_hash(g), (path, position)) for position, g in enumerate(graphs)]


if __name__ == "__main__":
    paths = sys.argv[1:] or sorted(map(str, Path(__file__).with_name("data").glob("part-*.g6")))
    with Client(n_workers=2, host="127.0.0.1", dashboard_address=None):
        records = dask.bag.from_sequence(paths).map(keyed).flatten()
        firsts = records.foldby(0, min).pluck(1).pluck(1).compute()
    print(len(firsts), "classes")
    for path, position in sorted(firsts):
        print(Path(path).name, position)
