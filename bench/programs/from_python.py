"""Workloads through the Python package: `from_python.py rows|hwb N MEMORY`, or `small N`."""

import functools
import operator
import re
import sys
import time
from pathlib import Path

from bddstream import BDD, Function
from bddstream.graphset import GraphSet, tutorial


def rows(bdd: BDD, n: int) -> Function:
    """N queens, as the AND of one constraint for each row."""
    cells = [(row, column) for row in range(n) for column in range(n)]
    bdd.declare(*map(str, cells))

    def lone_queen(row: int, column: int) -> Function:
        attacked = [(r, c) for r, c in cells
                    if r == row or c == column or abs(r - row) == abs(c - column)]
        return bdd.cube({str(cell): cell == (row, column) for cell in attacked})

    board = bdd.true
    for row in range(n):
        board &= functools.reduce(operator.or_, (lone_queen(row, column) for column in range(n)))
    return board


def hwb(bdd: BDD, n: int) -> Function:
    """The hidden weighted bit: input k, where k inputs are true."""
    bdd.declare(*(f"x{k}" for k in range(1, n + 1)))
    inputs = [bdd.var(name) for name in bdd.vars]
    digits: list[Function] = []
    for seen, carry in enumerate(inputs, 1):
        for place, digit in enumerate(digits):
            digits[place], carry = digit ^ carry, digit & carry
        digits = [*digits, carry][:seen.bit_length()]
    choices = [bdd.false, *inputs]
    for digit in digits:
        chosen = [digit & high | ~digit & low for low, high in zip(choices[::2], choices[1::2])]
        choices = chosen + choices[2 * len(chosen):]
    return choices[0]


def resident_mib(key: str) -> float:
    return int(re.findall(rf"{key}:\s+(\d+)", Path("/proc/self/status").read_text())[0]) / 1024


def report(result: object, before: float, memory: str) -> None:
    grown = resident_mib("VmHWM") - before
    print(result, "within" if grown <= int(memory[:-1]) else f"in {grown:.0f}M, over", memory)


def build(name: str, n: int, memory: str) -> None:
    """Prints the count, and whether the process has grown by more than the cap, given in M."""
    before = resident_mib("VmRSS")
    bdd = BDD(memory=memory)
    count = {"rows": rows, "hwb": hwb}[name](bdd, n).count(len(bdd.vars))
    report(count, before, memory)


def corner_paths(n: int, memory: str) -> None:
    """The same for the paths across a grid of n by n vertices, with the edges in row order."""
    before = resident_mib("VmRSS")
    GraphSet.set_universe(tutorial.grid(n - 1), traversal="as-is", memory=memory)
    paths = GraphSet.paths(1, n * n)
    report(f"{paths.len()} in {paths.node_count()} nodes", before, memory)


def small(repeats: int) -> None:
    """So many ANDs of two variables. All else that the process does is untimed."""
    bdd = BDD()
    bdd.declare("x", "y")
    x, y = bdd.var("x"), bdd.var("y")
    print("untimed", time.process_time(), file=sys.stderr)
    for _ in range(repeats):
        both = x & y
    print(both.count())


if __name__ == "__main__":
    if sys.argv[1] == "small":
        small(int(sys.argv[2]))
    elif sys.argv[1] == "paths":
        corner_paths(int(sys.argv[2]), sys.argv[3])
    else:
        build(sys.argv[1], int(sys.argv[2]), sys.argv[3])
