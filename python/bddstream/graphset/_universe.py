"""The elements that sets are made of, and the session that holds the families over them."""

from __future__ import annotations

import os
import zlib
from collections.abc import Iterable, Mapping, Sequence
from dataclasses import dataclass
from numbers import Integral
from typing import Any

from .. import _fork, _native

Element = Any
Vertex = Any
Edge = tuple[Any, ...]


def refuse_rounding(numbers: Iterable[float]) -> None:
    """Sums are taken in floats, which would round large integers with no sign of it."""
    if sum(abs(int(number)) for number in numbers if isinstance(number, Integral)) >= 2**53:
        raise OverflowError("whole numbers must add up to less than 2**53; `Number` is exact")


@dataclass(frozen=True)
class Limits:
    memory: int | str | None = None
    disk: int | str | None = None
    tmpdir: str | os.PathLike[str] | None = None
    threads: int = 2

    def session(self) -> _native.Session:
        if self.threads < 1:
            raise ValueError("threads must be at least 1")
        memory, disk = (None if size is None else str(size) for size in (self.memory, self.disk))
        folder = None if self.tmpdir is None else os.fsencode(self.tmpdir)
        session = _native.Session(memory, disk, folder, False, self.threads)
        _fork.watch(session)
        return session


class Universe:
    """Element i is variable i. An element that is not there yet is added when it is first used."""

    def __init__(self, elements: Iterable[Element], limits: Limits) -> None:
        self.limits = limits
        self.session = limits.session()
        self.elements: list[Element] = []
        self.variables: dict[Element, int] = {}
        self.weights: dict[int, float] = {}
        self.is_reordered = False  # Whether the order is not the one that the user gave.
        for element in elements:
            self._add(element)

    def _add(self, element: Element) -> None:
        if element in self.variables:
            raise ValueError(f"{element!r} is in the universe twice")
        name = self._name(element).encode(errors="backslashreplace")
        while self.session.declare(name) != len(self.elements):  # As 1 and "1" would.
            name += b"'"
        self.variables[element] = len(self.elements)
        self.elements.append(element)

    def _name(self, element: Element) -> str:
        return str(element)

    def variable(self, element: Element) -> int:
        if element not in self.variables:
            self._add(element)
        return self.variables[element]

    def numbers(self, given: Mapping[Element, float], default: float | None = None) -> list[float]:
        """A number for each variable. With no default, each element must have its own."""
        refuse_rounding(given.values())
        found = {self.variable(element): float(number) for element, number in given.items()}
        if default is not None:
            return [found.get(var, default) for var in range(len(self.elements))]
        for var, element in enumerate(self.elements):
            if var not in found:
                raise KeyError(element)
        return [found[var] for var in range(len(self.elements))]

    def family(self, sets: Iterable[Iterable[Element]]) -> _native.Family:
        return _native.family(self.session, [[self.variable(e) for e in one] for one in sets])

    def fingerprint(self) -> str:
        return f"{zlib.crc32(ascii(self.elements).encode()):08x}"


class GraphUniverse(Universe):
    """The elements are the edges of an undirected graph, and no more can be added."""

    def __init__(self, edges: Sequence[Edge], limits: Limits) -> None:
        super().__init__(edges, limits)
        self.vertices, self.ends = numbered(edges)

    def _name(self, element: Element) -> str:
        return f"{element[0]}--{element[1]}"

    def find(self, edge: object) -> int | None:
        if not isinstance(edge, tuple) or len(edge) < 2:
            return None
        return self.variables.get(edge[:2], self.variables.get((edge[1], edge[0])))

    def variable(self, element: Element) -> int:
        var = self.find(element)
        if var is None:
            raise KeyError(element)
        return var

    def incident(self, vertex: Vertex) -> list[int]:
        number = self.vertices[vertex]
        return [var for var, ends in enumerate(self.ends) if number in ends]


def numbered(edges: Sequence[Edge]) -> tuple[dict[Vertex, int], list[tuple[int, int]]]:
    """A number for each vertex, and the edges in those numbers."""
    numbers: dict[Vertex, int] = {}
    return numbers, [(numbers.setdefault(u, len(numbers)), numbers.setdefault(v, len(numbers)))
                     for u, v in edges]
