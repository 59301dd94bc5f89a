"""Families of functions whose BDDs outgrow memory. `families.py hwb 46` prints one member."""

import random
import sys
from collections.abc import Callable, Iterable, Sequence
from functools import reduce
from itertools import product


class Bench:
    """A circuit of one output in the BENCH format."""

    def __init__(self, inputs: int) -> None:
        self.inputs = [f"x{number + 1}" for number in range(inputs)]
        self._lines = [f"INPUT({name})" for name in self.inputs]
        self.false = self.add("XOR", [self.inputs[0]] * 2)

    def add(self, kind: str, fanins: Iterable[str]) -> str:
        net = f"n{len(self._lines)}"
        self._lines.append(f"{net} = {kind}({', '.join(fanins)})")
        return net

    def choose(self, condition: str, then: str, otherwise: str) -> str:
        unless = self.add("NOT", [condition])
        return self.add("OR", [self.add("AND", [condition, then]),
                               self.add("AND", [unless, otherwise])])

    def one_by_one(self, conditions: Iterable[str]) -> str:
        """The AND of the conditions, each taken into that of all before it."""
        return reduce(lambda so_far, condition: self.add("AND", [so_far, condition]), conditions)

    def with_output(self, net: str) -> str:
        return "\n".join([*self._lines, f"OUTPUT({net})"])


def hwb(n: int) -> str:
    """Bryant's hidden weighted bit: input k if k inputs are 1. Half of all rows are true."""
    circuit = Bench(n)
    digits: list[str] = []
    for seen, carry in enumerate(circuit.inputs):
        sums = []
        for digit in digits:
            sums.append(circuit.add("XOR", [digit, carry]))
            carry = circuit.add("AND", [digit, carry])
        digits = [*sums, carry][:(seen + 1).bit_length()]

    def select(choices: Sequence[str], places: int) -> str:
        if len(choices) == 1:
            return choices[0]
        half = 1 << places - 1
        low = select(choices[:half], places - 1)
        if len(choices) <= half:
            return low
        return circuit.choose(digits[places - 1], select(choices[half:], places - 1), low)
    return circuit.with_output(select([circuit.false, *circuit.inputs], len(digits)))


def _parity_checks(length: int, checks: int) -> list[list[str]]:
    draw = random.Random(1)
    bits = [f"x{number + 1}" for number in range(length)]
    return [draw.sample(bits, length // 2) for _ in range(checks)]


def code(length: int, checks: int) -> str:
    """The words of a random linear code: 2^(length - checks), as the checks are independent."""
    circuit = Bench(length)
    failed = [circuit.add("XOR", bits) for bits in _parity_checks(length, checks)]
    return circuit.with_output(circuit.add("NOR", failed))


def code_formula(length: int, checks: int) -> str:
    """The same for bddexpr."""
    passed = [f"~xor({', '.join(bits)})" for bits in _parity_checks(length, checks)]
    return "\n".join([f"vars x1..x{length}", *passed])


def _cube_lines() -> list[tuple[int, ...]]:
    """The cells of each line of a 4x4x4 board, shortest span first."""
    # Along each axis a line stands still, rises or falls.
    courses = [[place] * 4 for place in range(4)] + [[0, 1, 2, 3], [3, 2, 1, 0]]
    walks = {tuple(sorted({16 * x + 4 * y + z for x, y, z in zip(*axes)}))
             for axes in product(courses, repeat=3)}
    return sorted((line for line in walks if len(line) == 4),
                  key=lambda line: (line[-1] - line[0], line))


def ties(crosses: int) -> str:
    """The full boards of 4x4x4 noughts and crosses that nobody has won: 304 with 20 crosses."""
    circuit = Bench(64)
    with_count = [circuit.add("NOT", [circuit.false])] + [circuit.false] * crosses
    for cell in circuit.inputs[::-1]:
        with_count = [circuit.choose(cell, one_less, same)
                      for one_less, same in zip([circuit.false, *with_count], with_count)]

    def is_mixed(line: Sequence[int]) -> str:
        cells = [circuit.inputs[cell] for cell in line]
        return circuit.add("AND", [circuit.add("OR", cells), circuit.add("NAND", cells)])
    return circuit.with_output(
        circuit.one_by_one([with_count[crosses], *(is_mixed(line) for line in _cube_lines())]))


def ties_formula(crosses: int) -> str:
    lines = [", ".join(f"x{cell + 1}" for cell in line) for line in _cube_lines()]
    return "\n".join([f"exactly({crosses}, x1..x64)", *(f"between(1, 3, {x})" for x in lines)])


def rows(n: int) -> str:
    """N queens, with one constraint for each row."""
    circuit = Bench(n * n)
    empty = [circuit.add("NOT", [cell]) for cell in circuit.inputs]

    def lone_queen(place: int) -> str:
        def attacks(cell: int) -> bool:
            down, across = abs(cell // n - place // n), abs(cell % n - place % n)
            return down == 0 or across == 0 or down == across
        return circuit.add("AND", [circuit.inputs[cell] if cell == place else empty[cell]
                                   for cell in reversed(range(n * n)) if attacks(cell)])
    return circuit.with_output(circuit.one_by_one(
        [circuit.add("OR", [lone_queen(n * row + column) for column in range(n)])
         for row in range(n)]))


FAMILIES: dict[str, Callable[..., str]] = {
    "hwb": hwb, "code": code, "code-formula": code_formula, "ties": ties,
    "ties-formula": ties_formula, "rows": rows}

if __name__ == "__main__":
    print(FAMILIES[sys.argv[1]](*map(int, sys.argv[2:])))
