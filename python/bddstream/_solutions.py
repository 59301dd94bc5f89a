"""Assignments and weights, between their Python forms and the session's."""

import itertools
from collections.abc import Iterable, Iterator, Mapping, Sequence
from decimal import Decimal
from fractions import Fraction

from ._native import Node, Samples
from ._variables import Variables

Assignment = dict[str, bool]
Number = int | float | Fraction | Decimal
Weights = Mapping[str, Number | tuple[Number, Number]]

_LARGEST_BATCH = 256


def paths(root: Node, names: Sequence[str]) -> Iterator[Assignment]:
    """The paths to true, low branches first.

    Each step takes a cofactor by a variable, never a node's child, since the order may change while
    the iterator is suspended. The paths then still partition the solutions.
    """
    path: list[tuple[str, bool]] = []
    untried: list[tuple[int, Node, int]] = []  # Depth, function and variable of each low branch.
    node = root
    while True:
        while (top := node.top()) is not None:
            untried.append((len(path), node, top))
            path.append((names[top], False))
            node = node.cofactor(top, False)
        if node.is_true():
            yield dict(path)
        if not untried:
            return
        depth, parent, var = untried.pop()
        path[depth:] = [(names[var], True)]
        node = parent.cofactor(var, True)


def completed(cubes: Iterable[Assignment], wanted: Sequence[str]) -> Iterator[Assignment]:
    """Each cube, with every choice of values for the wanted variables that it lacks."""
    for cube in cubes:
        free = [name for name in wanted if name not in cube]
        for values in itertools.product((False, True), repeat=len(free)):
            yield cube | dict(zip(free, values))


def from_cube(cube: str, order: Sequence[int], wanted: set[int],
              names: Sequence[str]) -> Assignment:
    return {names[var]: value == "1" for var, value in zip(order, cube) if var in wanted}


def drawn(samples: Samples, wanted: set[int], names: Sequence[str]) -> Iterator[Assignment]:
    order, batch = samples.order, 1
    while cubes := samples.draw(batch):
        yield from (from_cube(cube, order, wanted, names) for cube in cubes)
        batch = min(2 * batch, _LARGEST_BATCH)


def exact(number: Number) -> Fraction:
    """A float counts as the decimal that it prints as, so 0.1 + 0.2 ties with 0.3."""
    return Fraction(str(number)) if isinstance(number, float) else Fraction(number)


def weights_by_number(weights: Weights, variables: Variables) -> dict[int, tuple[str, str]]:
    numbered = {}
    for name, given in weights.items():
        low, high = map(exact, given if isinstance(given, Sequence) else (1 - exact(given), given))
        if low < 0 or high < 0:
            raise ValueError(f"{name!r} has a negative weight, for false or for true")
        numbered[variables.number(name)] = (str(low), str(high))
    return numbered


def costs_by_number(costs: Weights, sign: int, variables: Variables) -> dict[int, tuple[str, str]]:
    numbered = {}
    for name, given in costs.items():
        low, high = map(exact, given if isinstance(given, Sequence) else (0, given))
        numbered[variables.number(name)] = (str(sign * low), str(sign * high))
    return numbered
