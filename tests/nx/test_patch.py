import subprocess
import sys

import networkx as nx
import pytest
from networkx.algorithms import isomorphism as iso
from networkx.algorithms.isomorphism import isomorphvf2, vf2pp, vf2userfunc
from support.families import rooks_and_shrikhandes

import isohash

PLACES = [
    (nx, "is_isomorphic"),
    (nx.algorithms, "vf2pp_isomorphism"),
    (vf2pp, "vf2pp_all_isomorphisms"),
    (iso, "GraphMatcher"),
    (iso, "MultiDiGraphMatcher"),
    (vf2userfunc, "DiGraphMatcher"),
]


def patched():
    (answer,) = {getattr(module, name) is getattr(isohash, name) for module, name in PLACES}
    return answer


def test_nesting_repeating_and_errors():
    before = [getattr(*place) for place in PLACES]
    with isohash.patch_networkx():
        with pytest.raises(ZeroDivisionError), isohash.patch_networkx():
            assert patched() and 1 / 0
        assert patched()
    assert [getattr(*place) for place in PLACES] == before
    first, second = isohash.patch_networkx(), isohash.patch_networkx()
    assert patched()
    with first:
        pass
    assert patched()
    with second:
        pass
    assert not patched()


def test_patched_programs_do_not_hang():
    g, h = rooks_and_shrikhandes(10, 10), rooks_and_shrikhandes(11, 9)
    imported_before = nx.is_isomorphic
    with isohash.patch_networkx():

        class Theirs(iso.GraphMatcher):
            pass

        for matcher in (iso.GraphMatcher, isomorphvf2.GraphMatcher, Theirs):
            assert not matcher(g, h).is_isomorphic()
            assert isinstance(matcher(g, h), isomorphvf2.GraphMatcher)
        assert not isomorphvf2.DiGraphMatcher(g.to_directed(), h.to_directed()).is_isomorphic()
        assert not imported_before(g, h) and not nx.vf2pp_is_isomorphic(g, h)
        small = nx.path_graph(3)
        assert nx.is_isomorphic(small, small, backend="networkx")


@pytest.mark.parametrize("start", [["program.py"], ["-m", "program"]])
def test_the_command_runs_a_program_under_the_patch(start, tmp_path):
    (tmp_path / "beside.py").write_text("from networkx import is_isomorphic")
    program = "import sys, beside; print(beside.is_isomorphic.__module__, __name__, *sys.argv[1:])"
    (tmp_path / "program.py").write_text(f"{program}; sys.exit(7)")
    command = [sys.executable, "-m", "isohash", "run", *start, "--json", "-h", "--", "x"]
    done = subprocess.run(command, cwd=tmp_path, capture_output=True, text=True)
    assert (done.returncode, done.stdout) == (7, "isohash.nx.functions __main__ --json -h -- x\n")
    missing = subprocess.run(
        [*command[:4], "absent.py"], cwd=tmp_path, capture_output=True, text=True
    )
    assert missing.returncode == 2 and "absent.py: No such file" in missing.stderr
