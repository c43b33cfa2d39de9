"""What the candidate sets and the domains cost. A search first spends as much without them."""

from cython import NULL, address, cast, declare, pointer
from cython.cimports.isohash._core.graph.links import colour_size, link_count
from cython.cimports.isohash._core.runtime.bits import words_for
from cython.cimports.isohash._core.runtime.stages import Stage
from cython.cimports.isohash._core.runtime.staging import applies, enter_stage, is_due, is_forced
from cython.cimports.isohash._core.runtime.types import Index, Work
from cython.cimports.isohash._core.subgraph.costly_ways import NEVER
from cython.cimports.isohash._core.subgraph.layers import add_sharing_layers
from cython.cimports.isohash._core.subgraph.model import (
    MOST_IN_MATRICES,
    Model,
    count_kept,
    new_model,
)
from cython.cimports.isohash._core.subgraph.neighbourhoods import drop_crowded
from cython.cimports.isohash._core.subgraph.query import Constraints, Worker

_MOST_CANDIDATE_BITS = declare(Work, 1 << 29)
# These bound the model's trail and the cost of a step, whatever the host's size.
_MOST_KEPT = declare(Index, 1 << 17)
_MOST_MODELLED = declare(Index, 1500)
_MOST_TRAIL_WORDS = declare(Work, 1 << 26)
# Both filters go on in rounds. They may take some milliseconds, and a few times their first round.
_LEAST_FILTER_WORK = declare(Work, 6_000_000)
_FILTER_ROUNDS = declare(Work, 8)
_FILTER_WORK_PER_MODEL = declare(Work, 64)
_LEAST_CROWDING_WORK = declare(Work, 2_000_000)
_CROWDING_WORK_PER_MODEL = declare(Work, 16)


def filter_cost(worker: pointer[Worker]) -> Work:
    q, run = worker.q, worker.run
    if cast(Work, q.pattern.n) * q.host.n > _MOST_CANDIDATE_BITS:
        return NEVER
    if not applies(run, Stage.CANDIDATES):
        return NEVER
    if is_forced(run, Stage.CANDIDATES):
        return 0
    cost: Work = 0
    for u in range(q.pattern.n):
        candidates: Work = colour_size(q.host, q.pattern.colour[u])
        cost += candidates * (2 + link_count(address(q.pattern), u))
    return cost


def model_cost(worker: pointer[Worker]) -> Work:
    n: Work = worker.q.pattern.n
    kept = count_kept(worker) if worker.candidates != NULL else worker.q.host.n
    if kept > _MOST_KEPT or n > _MOST_MODELLED or n * n * words_for(kept) > _MOST_TRAIL_WORDS:
        return NEVER
    if kept > MOST_IN_MATRICES and not applies(worker.run, Stage.SINGLE_ROWS):
        return NEVER
    if not applies(worker.run, Stage.DOMAINS):
        return NEVER
    words: Work = words_for(min(kept, MOST_IN_MATRICES))
    return 0 if is_forced(worker.run, Stage.DOMAINS) else kept * (n + 2 * words)


def filter_allowance(worker: pointer[Worker]) -> Work:
    """Less where even the whole host makes a cheap model, whose bit sets filter faster."""
    ample: Work = _LEAST_FILTER_WORK + _FILTER_ROUNDS * filter_cost(worker)
    whole = model_cost(worker)
    return min(ample, _FILTER_WORK_PER_MODEL * whole) if whole > 0 else ample


def layered_model(worker: pointer[Worker], constraints: Constraints) -> pointer[Model]:
    run, cost = worker.run, model_cost(worker)
    enter_stage(run, Stage.DOMAINS)
    model = new_model(worker, constraints)
    if is_due(run, Stage.SHARING_LAYERS, True):
        add_sharing_layers(model)
    if model.has_matrices and is_due(run, Stage.CROWDING, True):
        drop_crowded(model, run.work + _LEAST_CROWDING_WORK + _CROWDING_WORK_PER_MODEL * cost)
    return model
