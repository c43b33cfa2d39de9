"""Files that have been misread, with the right exit status of `isohash compare`."""

from pathlib import Path

import pytest

import isohash
from isohash.cli.main import main

FOLDER = Path(__file__).parents[1] / "data" / "cases"
CASES = [line.split("\t") for line in (FOLDER / "CASES.tsv").read_text().splitlines()[1:]]
# Where a refusal is allowed, only these are truly ambiguous. With their flags they are read.
SETTLED_BY = {
    "g6_named": None,
    "hashtag_source": "--no-comments",
    "header_uv": "--header",
    "counts_edge": "--no-header",
    "adjlist_csv": "--format adjlist",
    "cols_times_first": "--columns send_col receive_col",
    "triples_one_relation": "--columns 1 3",
    "hyphen_pairs": "--separator -",
}


@pytest.mark.parametrize(("arguments", "wanted"), CASES)
def test_case(arguments, wanted, monkeypatch, capsys):
    monkeypatch.chdir(FOLDER)
    status, name = main(["compare", *arguments.split()]), arguments.partition("_a.")[0]
    if name not in SETTLED_BY:
        assert status == int(wanted[0]), capsys.readouterr()
        return
    assert status == 2 and wanted.endswith("or 2")
    message = capsys.readouterr().err
    assert "line " in message and (SETTLED_BY[name] or "--format").split()[0] in message
    if SETTLED_BY[name]:
        flags = SETTLED_BY[name].split()
        if flags[0] == "--format":  # which would hold for both files
            first, second = arguments.split()
            graphs = [*isohash.read_graphs(first, flags[1]), *isohash.read_graphs(second)]
            assert isohash.are_isomorphic(*graphs) == (wanted[0] == "0")
        else:
            assert main(["compare", *arguments.split(), *flags]) == int(wanted[0])
