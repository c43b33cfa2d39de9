"""The public hashes: the coder over MD5, with labels. `docs/hashes.md` fixes every byte."""

from hashlib import md5

import cython
from cython import address, cast, cclass, cfunc, pointer
from cython.cimports.cpython.bytes import PyBytes_FromStringAndSize
from cython.cimports.isohash._core.graph.adjacency import (
    DIRECTION_BITS,
    LABEL_STEP,
    Adjacency,
    degree,
    kind_of,
    largest_degree,
)
from cython.cimports.isohash._core.graph.incidence import Incidence
from cython.cimports.isohash._core.hashing.coder import Coder, expand, new_coder
from cython.cimports.isohash._core.hashing.stop_rule import stopping_depths
from cython.cimports.isohash._core.runtime.memory import allocate
from cython.cimports.isohash._core.runtime.run import Call, Run, filled, spend
from cython.cimports.isohash._core.runtime.types import Hash, Index, Indices
from cython.cimports.libc.stdlib import qsort
from cython.cimports.libc.string import memcmp, memcpy

_SIZE = cython.declare(cython.size_t, 16)
_ENTRY = cython.declare(cython.size_t, 33)  # a direction letter, an edge label, a far end's code
_DIRECTION_LETTERS = cython.declare(cython.p_char, b"uoi")


@cfunc
@cython.nogil
@cython.exceptval(check=False)
def _compare_entries(a: cython.p_const_void, b: cython.p_const_void) -> cython.int:
    return memcmp(a, b, _ENTRY)


@cfunc
def _md5(content: bytes) -> bytes:
    return md5(content, usedforsecurity=False).digest()


@cython.final
@cclass
class Digests:
    """The MD5 codes of one graph's vertices. Labels come as their encoded bytes."""

    _call: Call
    _incidence: Incidence
    _run: pointer[Run]
    _graph: pointer[Adjacency]
    _coder: pointer[Coder]
    # Tables of 16-byte digests: the first three by label, the others by vertex.
    _edge_labels: cython.p_char
    _node_labels: cython.p_char
    _leaves: cython.p_char
    _shallow: cython.p_char
    _below_root: cython.p_char
    _codes: cython.p_char
    _message: cython.p_char

    def __init__(
        self, call: Call, incidence: Incidence, node_labels: list, edge_labels: list, depth: object
    ) -> None:
        incidence.check_labels(len(node_labels), len(edge_labels))
        self._call, self._incidence = call, incidence
        self._run = address(call.run)
        # These values are stored, so the tests' forced collisions must not reach them.
        self._run.tuning.hash_mask = ~cast(Hash, 0)
        self._graph = address(incidence.graph)
        self._coder = new_coder(self._run, self._graph, DIRECTION_BITS)
        self._edge_labels = self._table([_md5(label) for label in edge_labels])
        self._node_labels = self._table([_md5(label) for label in node_labels])
        self._leaves = self._table([_md5(b"L" + _md5(label)) for label in node_labels])
        self._shallow = self._room(self._graph.n * _SIZE)
        self._below_root = self._room(self._graph.n * _SIZE)
        self._codes = self._room(self._graph.n * _SIZE)
        self._message = self._room(1 + _SIZE + largest_degree(self._graph) * _ENTRY)
        for v in range(self._graph.n):
            self._code_vertex(v, self._shallow)  # nothing is reached yet, so all ends are leaves
        self._code_all(self._depths(depth))

    def vertex_codes(self) -> list[str]:
        codes = []
        for v in range(self._graph.n):
            codes.append(self._codes[v * _SIZE : (v + 1) * _SIZE].hex())
            spend(self._run, 20)
        return codes

    def graph_code(self) -> str:
        """The hash of the sorted vertex codes, after the closing pass."""
        # One sort of them all could not be interrupted.
        by_first_byte: dict = {}
        for v in range(self._graph.n):
            for arc in range(self._graph.first[v], self._graph.first[v + 1]):
                self._put_entry(v, arc, self._codes + self._graph.head[arc] * _SIZE)
            closed: bytes = self._seal(ord("C"), self._codes + v * _SIZE, v)
            by_first_byte.setdefault(closed[0], []).append(closed)
        whole = md5(b"G", usedforsecurity=False)
        for byte in sorted(by_first_byte):
            content = b"".join(sorted(by_first_byte.pop(byte)))
            whole.update(content)
            spend(self._run, len(content))
        return whole.hexdigest()

    @cfunc
    def _room(self, size: cython.size_t) -> cython.p_char:
        return cast(cython.p_char, allocate(address(self._run.arena), size))

    @cfunc
    def _table(self, digests: list) -> cython.p_char:
        joined: bytes = b"".join(digests)
        table = self._room(len(joined))
        memcpy(table, cast(cython.p_char, joined), len(joined))
        return table

    @cfunc
    def _depths(self, depth: object) -> Indices:
        depths = filled(self._run, self._graph.n, 0 if depth is None else depth)
        if depth is None:
            with cython.nogil:
                stopping_depths(self._coder, depths)
        return depths

    @cfunc
    def _code_all(self, depths: Indices) -> cython.int:
        for root in range(self._graph.n):
            memcpy(self._codes + root * _SIZE, self._code_root(root, depths[root]), _SIZE)

    @cfunc
    def _code_root(self, root: Index, depth: Index) -> cython.p_char:
        if depth == 0:
            return self._leaves + self._graph.colour[root] * _SIZE
        coder = self._coder
        expand(coder, root, depth)
        last = coder.generation[coder.reached[coder.reached_count - 1]]
        for i in range(coder.reached_count - 1, -1, -1):
            v = coder.reached[i]
            if coder.generation[v] == last:
                memcpy(self._below_root + v * _SIZE, self._shallow + v * _SIZE, _SIZE)
            else:
                self._code_vertex(v, self._below_root)
        return self._below_root + root * _SIZE

    @cfunc
    def _code_vertex(self, v: Index, codes: cython.p_char) -> cython.int:
        graph, generation = self._graph, self._coder.generation
        for arc in range(graph.first[v], graph.first[v + 1]):
            far = graph.head[arc]
            if generation[far] == generation[v] + 1:
                self._put_entry(v, arc, codes + far * _SIZE)
            else:
                self._put_entry(v, arc, self._leaves + graph.colour[far] * _SIZE)
        code: bytes = self._seal(ord("V"), self._node_labels + graph.colour[v] * _SIZE, v)
        memcpy(codes + v * _SIZE, cast(cython.p_char, code), _SIZE)

    @cfunc
    def _put_entry(self, v: Index, arc: Index, far_code: cython.p_char) -> cython.int:
        entry = self._message + 1 + _SIZE + (arc - self._graph.first[v]) * _ENTRY
        kind = kind_of(self._graph, arc)
        entry[0] = _DIRECTION_LETTERS[kind & DIRECTION_BITS]
        memcpy(entry + 1, self._edge_labels + kind // LABEL_STEP * _SIZE, _SIZE)
        memcpy(entry + 1 + _SIZE, far_code, _SIZE)

    @cfunc
    def _seal(self, letter: cython.char, subject: cython.p_char, v: Index) -> bytes:
        """Hash the letter, the subject and the sorted entries that were put for `v`."""
        entries = degree(self._graph, v)
        self._message[0] = letter
        memcpy(self._message + 1, subject, _SIZE)
        qsort(self._message + 1 + _SIZE, entries, _ENTRY, _compare_entries)
        spend(self._run, 100 + entries)
        return _md5(PyBytes_FromStringAndSize(self._message, 1 + _SIZE + entries * _ENTRY))
