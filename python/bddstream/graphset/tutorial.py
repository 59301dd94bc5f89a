"""The helpers that Graphillion's tutorial calls. They need neither NetworkX nor Matplotlib."""

import collections
import random
import sys
from collections.abc import Iterable
from typing import Any

from ._graphs import GraphSet, _edges_of
from ._picture import Picture

_Edges = list[tuple[int, int]]


def _reaches_all(edges: _Edges, vertices: int) -> bool:
    reached = {1}
    while border := {v for edge in edges if not reached.isdisjoint(edge) for v in edge} - reached:
        reached |= border
    return len(reached) == vertices


def grid(m: int, n: int | None = None, prob_to_remove_edge: float = 0.0) -> _Edges:
    """A grid of m rows and n columns of squares, whose vertices count from 1, row by row.

    That share of the edges is removed, in the same way at each call. The graph stays connected, and
    vertex 1 keeps both its edges.
    """
    if not 0 <= prob_to_remove_edge < 0.4:
        raise ValueError("the share of edges to remove must be at least 0 and below 0.4")
    width = (m if n is None else n) + 1
    vertices = (m + 1) * width
    edges = [(u, u + step) for u in range(1, vertices + 1)
             for step in ([1] if u % width else []) + [width] if u + step <= vertices]
    removed = int(len(edges) * prob_to_remove_edge)
    if removed == 0:
        return edges
    if len(edges) - removed < vertices - 1:
        raise ValueError("so few edges cannot connect this grid")
    generator = random.Random(1)
    while True:
        # This shuffle, unlike Python 3's, gives the network whose figures the tutorial prints.
        shuffled = edges.copy()
        for last in range(len(edges) - 1, 0, -1):
            other = int(generator.random() * (last + 1))
            shuffled[last], shuffled[other] = shuffled[other], shuffled[last]
        kept = sorted(shuffled[removed:])
        if kept[:2] == edges[:2] and _reaches_all(kept, vertices):
            return kept


def _pairs(graph: Any) -> _Edges:
    return [(min(edge[:2]), max(edge[:2])) for edge in _edges_of(graph)]


def draw(g: Any, universe: Any = None) -> None:
    """Shows a graph on a grid: as a picture in a notebook, and otherwise as text."""
    edges = _pairs(GraphSet.universe() if universe is None else universe)
    chosen = set(_pairs(g))
    width = max(v - u for u, v in edges)
    last = max(v for _, v in edges)
    ipython = sys.modules.get("IPython")
    if ipython is not None and hasattr(ipython.get_ipython(), "kernel"):
        places = {v + 1: (v % width, -(v // width)) for v in range(last)}
        marked = {var for var, edge in enumerate(edges) if edge in chosen}
        ipython.display.display(Picture(edges, marked, places))
        return
    for first in range(1, last + 1, width):
        row = range(first, first + width)
        print("".join("o--" if (v, v + 1) in chosen else "o  " for v in row).rstrip())
        if first + width <= last:
            print("".join("|  " if (v, v + width) in chosen else "   " for v in row).rstrip())


def how_many_turns(path: Any) -> int:
    """The turns of a path from vertex 1, for a walker who starts by facing along the first row."""
    edges = _pairs(path)
    here, heading, turns = 1, 1, 0
    while edge := next((edge for edge in edges if here in edge), None):
        edges.remove(edge)
        step = edge[1] - edge[0]
        turns += step != heading
        here, heading = sum(edge) - here, step
    return turns


def hist(data: Iterable[int]) -> None:
    """Prints how often each value occurs, as bars."""
    counts = collections.Counter(data)
    scale = min(1, 60 / max(counts.values(), default=1))
    for value, count in sorted(counts.items()):
        print(f"{value:>6} {count:>6} {'#' * round(count * scale)}")
