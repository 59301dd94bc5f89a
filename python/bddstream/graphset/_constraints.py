"""From the arguments of `GraphSet`'s constructors to a frontier search."""

import operator
from collections.abc import Iterable, Mapping, Sequence
from typing import Any

from .. import _native
from ._universe import Edge, GraphUniverse, Vertex, refuse_rounding

Numbers = int | Iterable[int]
Linear = tuple[Iterable[Edge], Sequence[float]]


def _runs(numbers: Any, most: int) -> list[tuple[int, int]]:
    """A number or a collection of them, as the intervals that it has from 0 to `most`."""
    if not isinstance(numbers, range):
        numbers = set(numbers) if isinstance(numbers, Iterable) else {operator.index(numbers)}
    runs: list[tuple[int, int]] = []
    for number in range(most + 1):
        if number in numbers:
            runs.append((runs.pop()[0] if runs and runs[-1][1] == number - 1 else number, number))
    if runs and runs[-1][1] == most:  # With no upper bound, the search need not count that far.
        runs[-1] = runs[-1][0], 2**32 - 1
    return runs


def _linear(universe: GraphUniverse, constraint: Linear) -> tuple[list[float], float, float]:
    edges, (least, most) = constraint
    coefficients: list[float] = [0] * len(universe.ends)
    for edge in edges:
        coefficients[universe.variable(edge)] += edge[2] if len(edge) > 2 else 1
    refuse_rounding(coefficients)
    return coefficients, least, most


def search(universe: GraphUniverse, shape: str, *, ends: Sequence[Vertex] = (),
           groups: Iterable[Iterable[Vertex]] = (), is_acyclic: bool = False,
           is_spanning: bool = False, parts: Numbers | None = None,
           edge_counts: Numbers | None = None, degrees: Mapping[Vertex, Numbers] | None = None,
           linear: Iterable[Linear] = ()) -> _native.Family:
    number = universe.vertices.__getitem__
    full_degrees = [0] * len(universe.vertices)
    for pair in universe.ends:
        for vertex in pair:
            full_degrees[vertex] += 1
    start, end = [*map(number, ends), None, None][:2]
    constraints = _native.Constraints(
        shape, start, end, [[*map(number, group)] for group in groups], bool(is_acyclic),
        bool(is_spanning), None if parts is None else _runs(parts, len(universe.vertices)),
        None if edge_counts is None else _runs(edge_counts, len(universe.ends)),
        {number(v): _runs(allowed, full_degrees[number(v)])
         for v, allowed in (degrees or {}).items()},
        [_linear(universe, constraint) for constraint in linear])
    if start is not None and start == end:
        return universe.family([])
    return _native.subgraphs(universe.session, universe.ends, constraints)
