import io
import random

import matplotlib
import networkx as nx
import numpy as np
import pytest
from differential_edits import small_pair
from rdkit import Chem
from support.libraries import EX, as_rdf

import isohash

matplotlib.use("agg")


def rendered(*graphs, **keywords):
    figure = isohash.draw(*graphs, **keywords)
    figure.savefig(io.BytesIO(), dpi=20)
    return figure


def test_matched_nodes_share_place_and_colour():
    names = ["$x^{$", "b", "c", "d"]  # the first would be bad TeX
    h = nx.Graph([("c", "d"), ("b", "c"), (names[0], "b")])
    left, right = rendered(nx.path_graph(4), h, fixed={0: names[0]}).axes
    partners = [list(h).index(name) for name in names]
    for read in (lambda dots: dots.get_offsets(), lambda dots: dots.get_facecolors()):
        assert np.array_equal(read(left.collections[0]), read(right.collections[0])[partners])
    colours = list(map(tuple, left.collections[0].get_facecolors()))
    assert colours[0] == colours[3] != colours[1] == colours[2]
    assert [text.get_text() for text in right.texts] == list(h)


def test_the_witness_is_ringed():
    figure = rendered(nx.path_graph(4), nx.star_graph(3))
    dots, rings = figure.axes[0].collections
    assert np.array_equal(rings.get_offsets(), dots.get_offsets()[1:3])
    assert figure.get_suptitle().startswith("not isomorphic: nodes of degree 2")


@pytest.mark.parametrize(
    "g",
    [
        nx.Graph(),
        nx.empty_graph(1),
        nx.empty_graph(5),
        nx.complete_graph(40),
        isohash.Graph.from_edges([(0, 0), (0, 1), (1, 0)], 3, [1, 1, 0], [[], {}, 1], "abc"),
    ],
)
def test_every_kind_of_graph(g):
    assert [len(axes.collections[-2].get_offsets()) for axes in rendered(g, g).axes] == [len(g)] * 2


def test_a_diff_shows_only_the_surroundings_and_marks_by_more_than_colour():
    g, h = nx.cycle_graph(20_000), nx.path_graph(20_000)
    h.add_edge(5000, "new")
    figure = rendered(isohash.diff(g, h, fixed={0: 0, 1: 1}))
    assert figure.get_suptitle().startswith("3 edits")
    texts = sorted([text.get_text() for text in axes.texts] for axes in figure.axes)
    assert [sorted(t for t in panel if t[0] in "+-") for panel in texts] == [["+", "+ new"], ["-"]]
    assert max(map(len, texts)) < 12
    styles = {patch.get_linestyle() for axes in figure.axes for patch in axes.patches}
    assert len(styles) == 2


def test_diffs_of_every_kind():
    for seed in range(16):
        a, b = small_pair(random.Random(seed), 6)
        found = isohash.diff(a.prepared(), b.prepared())
        figure = rendered(found)
        shown = sum(axes.get_title("left").count("\n") + 1 for axes in figure.axes)
        assert shown == len(found.edits) or figure.get_suptitle().endswith(f"{shown} are shown")
    mirrored = isohash.diff(*map(Chem.MolFromSmiles, ["C[C@H](N)O", "C[C@@H](N)O"]))
    assert len(rendered(mirrored).axes[0].collections) == 4
    rng = random.Random(0)
    graphs = as_rdf([(0, 1, EX.a), (0, EX.p, 1)], rng), as_rdf([(0, EX.q, 1)], rng)
    assert "+ urn:example:q" in [
        text.get_text() for text in rendered(isohash.diff(*graphs)).axes[0].texts
    ]


def test_one_graph_is_coloured_by_label():
    (axes,) = rendered(Chem.MolFromSmiles("C[C@H](N)C=O"), node_label="element").axes
    (whole,) = rendered(Chem.MolFromSmiles("C[C@H](N)[O-]")).axes
    assert [text.get_text() for text in whole.texts][3:] == ["0\nCH3", "1\nCH", "2\nNH2", "3\nO-"]
    colours = list(map(tuple, axes.collections[0].get_facecolors()))
    assert len(colours) == 5 and len({*colours}) == 3 and colours[0] == colours[1] == colours[3]


def test_motifs_stand_below_their_counts_and_share_their_colours():
    motifs = isohash.count_motifs(Chem.MolFromSmiles("OCCCC(N)=O"), 2)
    figure, colours = rendered(motifs), set()
    assert [axes.get_title() for axes in figure.axes] == ["3", "1", "1", "1"]
    for axes, (motif, _) in zip(figure.axes, motifs, strict=True):
        found = map(tuple, axes.collections[0].get_facecolors())
        colours |= {*zip(motif.node_labels, found, strict=True)}
    assert len(colours) == len({colour for _, colour in colours}) == 3
    assert rendered([]).get_suptitle() == "0 motifs"
    assert rendered(motifs * 6).get_suptitle() == "the first 20 of 24 motifs"


def test_keywords_that_would_do_nothing_are_refused():
    g = nx.path_graph(2)
    with pytest.raises(TypeError, match="one graph, without fixed"):
        isohash.draw(g, fixed={0: 0})
    with pytest.raises(TypeError, match="a Diff alone"):
        isohash.draw(isohash.diff(g, g), node_label="c")


def test_the_size_limit():
    for other in (nx.Graph(), None):
        with pytest.raises(ValueError, match="too large to draw"):
            isohash.draw(nx.empty_graph(5001), other)
