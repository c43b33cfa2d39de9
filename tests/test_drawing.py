import io

import matplotlib
import networkx as nx
import numpy as np
import pytest
from matplotlib import pyplot

import isohash

matplotlib.use("agg")


@pytest.fixture(autouse=True)
def close_figures():
    yield
    pyplot.close("all")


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


def test_the_size_limit():
    with pytest.raises(ValueError, match="too large to draw"):
        isohash.draw(nx.empty_graph(5001), nx.Graph())
