"""Counts by splitting the unmatched vertices into parts that no longer bear on each other."""

import cython
from cython import (
    NULL,
    bint,
    cast,
    cfunc,
    declare,
    double,
    exceptval,
    inline,
    nogil,
    pointer,
    sizeof,
)
from cython.cimports.isohash._core.runtime.bits import bit_count, lowest_bit
from cython.cimports.isohash._core.runtime.memory import Vector, push
from cython.cimports.isohash._core.runtime.naturals import (
    Natural,
    add_natural,
    is_zero,
    multiply_natural,
    new_naturals,
    reaches,
    set_natural,
)
from cython.cimports.isohash._core.runtime.run import (
    copy_into,
    hashes,
    identity,
    spend,
    vector,
    zeroed,
)
from cython.cimports.isohash._core.runtime.sorting import (
    BY_KEY,
    key_of,
    keyed,
    payload_of,
    sort_items,
)
from cython.cimports.isohash._core.runtime.types import (
    EXHAUSTED,
    NONE,
    PAUSED,
    Hash,
    Hashes,
    Index,
    Indices,
    Status,
    Work,
)
from cython.cimports.isohash._core.subgraph.domain_count import CountFrame, DomainCount
from cython.cimports.isohash._core.subgraph.domains import (
    Domain,
    Domains,
    all_can_differ,
    assign,
    new_domains,
    next_value,
    restore,
)
from cython.cimports.isohash._core.subgraph.injections import MOST_OVERLAPPING, count_injections
from cython.cimports.isohash._core.subgraph.model import Model, relations_of, row_of


@cfunc
@nogil
@cython.inline
@cython.exceptval(check=False)
def _overlap(a: pointer[Domain], b: pointer[Domain]) -> cython.bint:
    for i in range(max(a.begin, b.begin), min(a.end, b.end)):
        if a.bits[i] & b.bits[i]:
            return True
    return False


@cfunc
@nogil
def _gather_part(d: pointer[Domains], vertices: Indices, count: Index) -> Index:
    """Move the first vertex's part to the front, and return its size."""
    if d.m.q.induced:
        return count
    size: Index = 1
    done: Index = 0
    while done < size < count:
        u = vertices[done]
        relations = relations_of(d.m, u)
        done += 1
        for i in range(size, count):
            if relations[vertices[i]].flags or _overlap(d.of + u, d.of + vertices[i]):
                vertices[i], vertices[size] = vertices[size], vertices[i]
                size += 1
        d.m.run.work += count - done
    return size


@cfunc
@nogil
def _choose_cut_vertex(d: pointer[Domains], vertices: Indices, count: Index) -> Index:
    """The place of the vertex with fewest images for the ties that it cuts; NONE if no ties."""
    best: Index = NONE
    best_score: cython.double = 0
    for i in range(count):
        if d.of[vertices[i]].size == 1:
            return i
    for i in range(count):
        relations = relations_of(d.m, vertices[i])
        ties: Index = d.m.q.induced
        for j in range(count):
            ties += relations[vertices[j]].flags != 0
        score: cython.double = cast(cython.double, ties * ties) / d.of[vertices[i]].size
        if score > best_score:
            best, best_score = i, score
    spend(d.m.run, count * count >> 1)
    return best


@cfunc
@nogil
def _count_nested(
    c: pointer[DomainCount], vertices: Indices, count: Index, out: pointer[Natural]
) -> cython.bint:
    """The count, if each domain holds the one before. The vertices are in order of size."""
    d = c.domains
    for i in range(1, count):
        small, large = d.of + vertices[i - 1], d.of + vertices[i]
        for word in range(small.begin, small.end):
            outside: cython.bint = not large.begin <= word < large.end
            if small.bits[word] & (~cast(Hash, 0) if outside else ~large.bits[word]):
                return False
    set_natural(out, 1)
    for i in range(count):
        set_natural(out + 1, max(0, d.of[vertices[i]].size - i))
        multiply_natural(d.m.run, out, out + 1)
    return True


@cfunc
@nogil
def _intersect(
    c: pointer[DomainCount], vertices: Indices, mask: Index, common: Domain, sizes: Hashes
) -> Status:
    """Note the intersections of `common`, that of the domains in `mask`, with earlier ones."""
    sizes[mask] = common.size
    inner = cython.declare(Domain)
    for i in range(lowest_bit(mask)):
        domain = c.domains.of + vertices[i]
        inner.bits, inner.size = row_of(c.domains.m, c.shared, i), 0
        inner.begin, inner.end = max(common.begin, domain.begin), min(common.end, domain.end)
        for word in range(inner.begin, inner.end):
            inner.bits[word] = common.bits[word] & domain.bits[word]
            inner.size += cast(Index, bit_count(inner.bits[word]))
        c.domains.m.run.work += 2 + max(0, inner.end - inner.begin)
        if inner.size:
            _intersect(c, vertices, mask | 1 << i, inner, sizes)


@cfunc
@nogil
def _count_untied(
    c: pointer[DomainCount], vertices: Indices, count: Index, out: pointer[Natural]
) -> cython.bint:
    """Count for vertices that only need different images, if a formula serves."""
    d, items = c.domains, c.domains.sorting
    sizes = cython.declare(Hash[256])
    bound: cython.double = 1
    for i in range(count):
        items[i] = keyed(d.of[vertices[i]].size, vertices[i])
        bound *= d.of[vertices[i]].size
    sort_items(d.m.run, items, count, items + count, BY_KEY)
    for i in range(count):
        vertices[i] = payload_of(items[i])
    if _count_nested(c, vertices, count, out):
        return True
    if count > MOST_OVERLAPPING or bound > 1e19:
        return False
    for mask in range(1 << count):
        sizes[mask] = 0
    for i in range(count):
        _intersect(c, vertices, 1 << i, d.of[vertices[i]], sizes)
    set_natural(out, count_injections(d.m.run, sizes, count))
    return True


@cfunc
@nogil
@cython.exceptval(check=False)
def _start_product(
    f: pointer[CountFrame], vertices: Indices, count: Index, enough: Hash
) -> cython.void:
    f.vertices, f.count, f.part_size, f.last_size, f.enough = vertices, count, 0, 0, enough
    set_natural(f.product, 1)


@cfunc
@nogil
def _finish_part(c: pointer[DomainCount], f: pointer[CountFrame]) -> Status:
    multiply_natural(c.domains.m.run, f.product, f.sum)
    f.vertices += f.part_size
    f.count -= f.part_size
    f.part_size = 0


@cfunc
@nogil
def _choose_part(d: pointer[Domains], f: pointer[CountFrame]) -> Index:
    """Return its size. A part with most of the vertices goes last, where workers can share it."""
    vertices, others = f.vertices, f.count - f.last_size
    size: Index = _gather_part(d, vertices, others) if others else f.last_size
    if f.last_size or not f.count < 2 * size < 2 * f.count:
        return size
    for i in range(f.count - size):
        vertices[i], vertices[size + i] = vertices[size + i], vertices[i]
    f.last_size = size
    return _gather_part(d, vertices, f.count - size)


@cfunc
@nogil
def _start_part(c: pointer[DomainCount], f: pointer[CountFrame]) -> Status:
    """It is finished at once if a formula serves."""
    d, vertices = c.domains, f.vertices
    f.part_size = _choose_part(d, f)
    if f.part_size == 1:
        set_natural(f.sum, d.of[vertices[0]].size)
        return _finish_part(c, f)
    place = _choose_cut_vertex(d, vertices, f.part_size)
    if place == NONE and _count_untied(c, vertices, f.part_size, f.sum):
        return _finish_part(c, f)
    if place != NONE:
        vertices[place], vertices[0] = vertices[0], vertices[place]
    _start_sum(c, f, NONE, d.m.size)


@cfunc
@nogil
@exceptval(check=False)
def _start_sum(
    c: pointer[DomainCount], f: pointer[CountFrame], after: Index, stop: Index
) -> cython.void:
    set_natural(f.sum, 0)
    f.mark, f.image, f.stop = c.domains.trail.length, after, stop
    f.tried, f.width = 0, c.domains.of[f.vertices[0]].size


@cfunc
@nogil
@inline
@exceptval(check=False)
def _enough_sum(f: pointer[CountFrame]) -> Hash:
    """The later parts make the count 0, or no lower. The product is not 0."""
    if f.enough == 0 or reaches(f.product, f.enough):
        return f.enough != 0
    return (f.enough - 1) // f.product.small + 1


@cfunc
@nogil
@inline
@exceptval(check=False)
def _image_after(c: pointer[DomainCount], f: pointer[CountFrame], image: Index) -> Index:
    v = next_value(c.domains.of + f.vertices[0], max(0, image + 1))
    return v if v < f.stop else NONE


@cfunc
@nogil
def _try_next_image(c: pointer[DomainCount], f: pointer[CountFrame]) -> Status:
    d, enough = c.domains, _enough_sum(f)
    restore(d, f.mark)
    f.image = NONE if reaches(f.sum, enough) else _image_after(c, f, f.image)
    if f.image == NONE:
        return _finish_part(c, f)
    f.tried += 1
    if assign(d, f.vertices[0], f.image, f.vertices + 1, f.part_size - 1):
        c.frame = f + 1
        _start_product(
            f + 1, f.vertices + 1, f.part_size - 1, enough - f.sum.small if enough else 0
        )


def count_parts(c: pointer[DomainCount], until: Work) -> cython.int:
    """Count on until the run's work passes `until`. EXHAUSTED has added the job to `count`."""
    while c.frame != NULL:
        f = c.frame
        if c.domains.m.run.work > until:
            return PAUSED
        if f.part_size:
            _try_next_image(c, f)
        elif f.count and not is_zero(f.product):
            _start_part(c, f)
        elif f != c.frames:
            c.frame = f - 1
            add_natural(c.frame.sum, f.product)
        else:
            c.frame = NULL
            add_natural(c.count, f.product)
    return EXHAUSTED


def share_counted(c: pointer[DomainCount]) -> double:
    """The part of a paused job that is behind it, if its last parts are all that cost."""
    done: double = 0
    for depth in range(c.frame - c.frames - 1, -1, -1):
        f = c.frames + depth
        done = (f.tried - 1 + done) / f.width if f.count == f.part_size else 0
    return done


@cfunc
@nogil
def _word_job(
    c: pointer[DomainCount], f: pointer[CountFrame], factor: Hash, job: pointer[Vector]
) -> Status:
    """With the later half of the frame's images. See `resume_count`."""
    given, last = (f.width - f.tried + 1) // 2, f.image
    for _ in range(f.width - f.tried - given):
        last = _image_after(c, f, last)
    words = declare(Index[6], [key_of(factor), payload_of(factor), last, f.stop, given, f.count])
    f.stop, f.width = last + 1, f.width - given
    for i in range(6):
        push(job, words[i])
    for i in range(f.count):
        push(job, f.vertices[i])
    for i in range(c.placed.length):
        push(job, c.placed.items[i])
    for depth in range(f - c.frames):
        push(job, c.frames[depth].vertices[0])
        push(job, c.frames[depth].image)


def halve_count(c: pointer[DomainCount], job: pointer[Vector]) -> bint:
    """Only a last part is shared, since the factors before it are known."""
    f, factor = c.frames, cast(Hash, 1)
    while f < c.frame and f.count == f.part_size:
        if f.product.limbs.length or cast(double, factor) * f.product.small > 1e19:
            break
        factor *= f.product.small
        if f.tried < f.width:
            _word_job(c, f, factor, job)
            return True
        f += 1
    return False


def resume_count(c: pointer[DomainCount], job: pointer[Vector]) -> Status:
    """Its words: a factor, a stretch of images with its size, a part, and the placed pairs."""
    d, f, words, count = c.domains, c.frames, job.items, job.items[5]
    restore(d, c.start)
    copy_into(c.vertices, words + 6, count)
    c.placed.length = 0
    for i in range(6 + count, job.length):
        push(c.placed, words[i])
    for i in range(c.placed.length // 2):
        assign(d, c.placed.items[2 * i], c.placed.items[2 * i + 1], c.vertices, count)
    _start_product(f, c.vertices, count, c.limit)
    set_natural(f.product, keyed(words[0], words[1]))
    _start_sum(c, f, words[2], words[3])
    c.frame, f.part_size, f.width = f, count, words[4]


def new_domain_count(m: pointer[Model], limit: Hash) -> pointer[DomainCount]:
    run = m.run
    c = cast(pointer[DomainCount], zeroed(run, sizeof(DomainCount)))
    c.domains, c.vertices, c.limit = new_domains(m, True), identity(run, m.n), limit
    c.shared, c.placed = hashes(run, MOST_OVERLAPPING * m.words), vector(run)
    c.frames = cast(pointer[CountFrame], zeroed(run, (m.n + 1) * sizeof(CountFrame)))
    c.count = new_naturals(run, 2 * m.n + 4)  # a formula uses the one after the sum
    for depth in range(m.n + 1):
        c.frames[depth].product, c.frames[depth].sum = (
            c.count + 2 * depth + 1,
            c.count + 2 * depth + 2,
        )
    if all_can_differ(c.domains, c.vertices, m.n):
        c.frame, c.start = c.frames, c.domains.trail.length
        _start_product(c.frame, c.vertices, m.n, limit)
    return c
