"""A quick look for one prepared graph in another. It is compiled, since screens do little else."""

from typing import Any

from cython import cfunc, declare
from cython.cimports.isohash._core.runtime.options import Options
from cython.cimports.isohash._core.runtime.stages import Stage
from cython.cimports.isohash._core.subgraph.index import SubgraphIndex
from cython.cimports.isohash._core.subgraph.setup import passes_screen

from isohash._core.runtime.call import Call
from isohash._core.subgraph.entry import index_of, look_briefly
from isohash.graph.adapters.base import Role
from isohash.graph.prepared import Graph
from isohash.graph.rows import has_rows

_GRAPH = declare(object, Graph)
_PATTERN = declare(object, Role.PATTERN)
_HOST = declare(object, Role.HOST)
_NOT_INDUCED = declare(Options, Options())
_INDUCED = declare(Options, Options(induced=True))


def occurs_at_once(pattern: Any, host: Any, induced: Any, timeout: Any) -> bool | None:
    """None if there is anything to read, derive or check, or if it takes more than a look."""
    if type(pattern) is not _GRAPH or type(host) is not _GRAPH or type(induced) is not bool:
        return None
    if induced and has_rows(host):
        return None
    options: Options = _INDUCED if induced else _NOT_INDUCED
    if not options.allows(Stage.PREPARED_LOOK, True):
        return None
    call = None if timeout is None else Call(timeout, options)
    ours: SubgraphIndex = _index_as(pattern, _PATTERN, call)
    theirs: SubgraphIndex = _index_as(host, _HOST, call)
    if ours is None or theirs is None or ours.has_wildcards or ours.labelling != theirs.labelling:
        return None
    if call is not None:
        call.check()
    if not passes_screen(ours, theirs):
        return False
    answer: bool | None = look_briefly(call or Call(None, options), ours, theirs)
    return answer


@cfunc
def _index_as(graph: Any, role: Any, call: Any) -> SubgraphIndex:
    """A molecule has a view for each role, which `GraphReader` may have yet to make."""
    index: SubgraphIndex = graph._index
    if index is not None and index.serves_all_roles:
        return index
    is_molecule = graph._labelling.molecule
    if is_molecule:
        if graph._views is None or role not in graph._views:
            return None
        graph = graph if graph._views[role] is None else graph._views[role]
    index = graph._index or index_of(graph, call or Call())
    index.labelling, index.serves_all_roles = graph._labelling, not is_molecule
    return index
