"""A pattern in a host."""

from collections.abc import Iterable, Iterator, Mapping
from typing import Any

from isohash._core.runtime.counts import checked_count
from isohash._core.runtime.options import Options
from isohash.graph.labelling import Label
from isohash.graph.prepared import AnyGraph
from isohash.predicates.value_graph import Predicate
from isohash.question.question import PatternQuestion
from isohash.subgraph.cheapest import Cost, cheapest_mapping
from isohash.subgraph.corner import mapping_in_corner
from isohash.subgraph.prepared_look import occurs_at_once
from isohash.subgraph.root_shares import progress_bar
from isohash.subgraph.templates import matcher_for

_NO_NODES = ()


def is_subgraph(
    pattern: AnyGraph,
    host: AnyGraph,
    *,
    induced: bool = False,
    closed: Iterable[Any] = (),
    shared: Iterable[Any] = (),
    node_label: Label = None,
    edge_label: Label = None,
    node_match: Predicate = None,
    edge_match: Predicate = None,
    fixed: Mapping[Any, Any] | None = None,
    timeout: float | None = None,
    workers: int | None = None,
) -> bool:
    """Whether the host holds the pattern. The answer is always exact.

    To try many patterns or hosts, prepare each as a `Graph`, which keeps what the search learns.

    Parameters
    ----------
    pattern, host : networkx graph or Graph
    induced : bool
        If false, every pattern edge needs a host edge of its own. If true, the matched host nodes
        also have no further edge among them. Loops and parallel edges count as edges in both.
    closed : list of the pattern's nodes
        Their images have no edges but the images of the pattern's.
    shared : list of the pattern's nodes
        Two of these may have one image. Each pattern edge still needs a host edge of its own.
    node_label, edge_label, node_match, edge_match, fixed, timeout
        As for `are_isomorphic`, with the pattern as the first graph. A label of the pattern may
        be `ANY` or an `AnyOf`.
    workers : int, optional
        Threads for a hard question, or -1 for one on each core. With a predicate there is one.

    Examples
    --------
    >>> is_subgraph(nx.path_graph(3), nx.complete_graph(4))
    True
    >>> is_subgraph(nx.path_graph(3), nx.complete_graph(4), induced=True)
    False
    """
    if (  # a screen of many prepared graphs would spend most of its time on making options
        node_label is edge_label is None
        and node_match is edge_match is None
        and fixed is None
        and workers is None
        and closed is shared is _NO_NODES
        and (answer := occurs_at_once(pattern, host, induced, timeout)) is not None
    ):
        return answer
    options = Options(
        induced=induced,
        closed=closed,
        shared=shared,
        node_label=node_label,
        edge_label=edge_label,
        node_match=node_match,
        edge_match=edge_match,
        fixed=fixed,
        timeout=timeout,
        workers=workers,
    )
    question = PatternQuestion(pattern, host, options)
    if mapping_in_corner(question) is not None:
        return True
    return matcher_for(question.read()).find() is not None


def find_subgraph(
    pattern: AnyGraph,
    host: AnyGraph,
    *,
    induced: bool = False,
    closed: Iterable[Any] = (),
    shared: Iterable[Any] = (),
    node_label: Label = None,
    edge_label: Label = None,
    node_match: Predicate = None,
    edge_match: Predicate = None,
    fixed: Mapping[Any, Any] | None = None,
    timeout: float | None = None,
    workers: int | None = None,
) -> dict[Any, Any] | None:
    """A mapping from the nodes of the pattern to nodes of the host, or None.

    An empty pattern gives `{}`, so test with `is None`. The arguments are those of `is_subgraph`.

    Examples
    --------
    >>> find_subgraph(nx.path_graph("ab"), nx.star_graph(3), fixed={"a": 2})
    {'a': 2, 'b': 0}
    """
    options = Options(
        induced=induced,
        closed=closed,
        shared=shared,
        node_label=node_label,
        edge_label=edge_label,
        node_match=node_match,
        edge_match=edge_match,
        fixed=fixed,
        timeout=timeout,
        workers=workers,
    )
    question = PatternQuestion(pattern, host, options)
    found = mapping_in_corner(question)
    return matcher_for(question.read()).find_mapping() if found is None else found


def all_subgraphs(
    pattern: AnyGraph,
    host: AnyGraph,
    distinct: bool = False,
    *,
    induced: bool = False,
    closed: Iterable[Any] = (),
    shared: Iterable[Any] = (),
    node_label: Label = None,
    edge_label: Label = None,
    node_match: Predicate = None,
    edge_match: Predicate = None,
    fixed: Mapping[Any, Any] | None = None,
    timeout: float | None = None,
) -> Iterator[dict[Any, Any]]:
    """Every mapping of the pattern into the host, lazily and once each.

    With `distinct`, mappings that differ by an automorphism of the labelled pattern count as one,
    so each occurrence comes once. The graphs are read at once. The other arguments are those of
    `is_subgraph`; `timeout` limits the wait for each next mapping.
    """
    options = Options(
        distinct=distinct,
        induced=induced,
        closed=closed,
        shared=shared,
        node_label=node_label,
        edge_label=edge_label,
        node_match=node_match,
        edge_match=edge_match,
        fixed=fixed,
        timeout=timeout,
    )
    return matcher_for(PatternQuestion(pattern, host, options).read()).mappings()


def count_subgraphs(
    pattern: AnyGraph,
    host: AnyGraph,
    distinct: bool = False,
    *,
    limit: int | None = None,
    induced: bool = False,
    closed: Iterable[Any] = (),
    shared: Iterable[Any] = (),
    node_label: Label = None,
    edge_label: Label = None,
    node_match: Predicate = None,
    edge_match: Predicate = None,
    fixed: Mapping[Any, Any] | None = None,
    timeout: float | None = None,
    workers: int | None = None,
    progress: bool = False,
) -> int:
    """The exact number of mappings that `all_subgraphs` gives, mostly without listing them.

    Parameters
    ----------
    limit : int, optional
        The count stops here, so the result is at most this.
    progress : bool
        Show a progress bar.

    Examples
    --------
    >>> count_subgraphs(nx.cycle_graph(3), nx.complete_graph(4))
    24
    >>> count_subgraphs(nx.cycle_graph(3), nx.complete_graph(4), distinct=True)
    4
    >>> count_subgraphs(nx.path_graph(30), nx.complete_graph(100), limit=1000)
    1000
    """
    options = Options(
        distinct=distinct,
        limit=checked_count(limit, "limit", None),
        induced=induced,
        closed=closed,
        shared=shared,
        node_label=node_label,
        edge_label=edge_label,
        node_match=node_match,
        edge_match=edge_match,
        fixed=fixed,
        timeout=timeout,
        workers=workers,
    )
    matcher = matcher_for(PatternQuestion(pattern, host, options).read())
    if not progress:
        return matcher.count()
    with progress_bar(True) as advance:
        return matcher.count(advance)


def best_subgraph(
    pattern: AnyGraph,
    host: AnyGraph,
    *,
    node_cost: Cost = None,
    edge_cost: Cost = None,
    induced: bool = False,
    closed: Iterable[Any] = (),
    shared: Iterable[Any] = (),
    node_label: Label = None,
    edge_label: Label = None,
    node_match: Predicate = None,
    edge_match: Predicate = None,
    fixed: Mapping[Any, Any] | None = None,
    timeout: float | None = None,
    workers: int | None = None,
) -> dict[Any, Any] | None:
    """The mapping of the pattern into the host with the least total cost, or None.

    It does not list the mappings. The other arguments are those of `is_subgraph`.

    Parameters
    ----------
    node_cost, edge_cost : str or function, optional
        The name of an attribute of the host; or a function of the pattern's node and the host's,
        or of their two edges, each a pair of nodes. Costs are added as floats, and may be
        negative. Infinity forbids. Parallel edges take the cheapest pairing.

    Raises
    ------
    SearchTimeout
        Its `best` is the cheapest mapping found so far.

    Examples
    --------
    >>> edge, path = nx.path_graph("ab"), nx.path_graph(5)
    >>> best_subgraph(edge, path, node_cost=lambda u, v: -v * (u == "a"))
    {'a': 4, 'b': 3}
    """
    options = Options(
        induced=induced,
        closed=closed,
        shared=shared,
        node_label=node_label,
        edge_label=edge_label,
        node_match=node_match,
        edge_match=edge_match,
        fixed=fixed,
        timeout=timeout,
        workers=workers,
    )
    return cheapest_mapping(PatternQuestion(pattern, host, options), node_cost, edge_cost)
