"""Prints a generated CNF file, such as `cnf_families.py tree 1000`, with its count in a comment."""

import itertools
import math
import random
import sys
from collections import deque


class Cnf:
    def __init__(self, variables: int) -> None:
        self.variables = variables
        self.clauses: list[list[int]] = []

    def conjoin(self, a: int, b: int) -> int:
        self.variables += 1
        gate = self.variables
        self.clauses += [[-gate, a], [-gate, b], [gate, -a, -b]]
        return gate

    def differ(self, a: int, b: int) -> int:
        self.variables += 1
        gate = self.variables
        self.clauses += [[-gate, a, b], [-gate, -a, -b], [gate, -a, b], [gate, a, -b]]
        return gate

    def text(self, count: int, shuffled: bool = True) -> str:
        """With the variables shuffled, the file's order tells nothing."""
        numbers = list(range(1, self.variables + 1))
        if shuffled:
            numbers = random.Random(1).sample(numbers, self.variables)
        lines = [" ".join(str(numbers[abs(x) - 1] * (1 if x > 0 else -1)) for x in clause) + " 0"
                 for clause in self.clauses]
        return "\n".join([f"c count {count}", f"p cnf {self.variables} {len(lines)}", *lines])


def _add_tree(cnf: Cnf, size: int, dice: random.Random) -> int:
    """Each variable implies its parent. Returns the number of solutions."""
    first = cnf.variables + 1
    cnf.variables += size
    if_chosen = [1] * size
    for child in range(size - 1, 0, -1):
        parent = dice.randrange(child)
        cnf.clauses.append([-(first + child), first + parent])
        if_chosen[parent] *= if_chosen[child] + 1
    return if_chosen[0] + 1


def tree(size: int) -> str:
    cnf = Cnf(0)
    return cnf.text(_add_tree(cnf, size, random.Random(1)))


def forest(trees: int) -> str:
    """Independent parts, of all sizes from 2 up."""
    cnf, dice = Cnf(0), random.Random(1)
    return cnf.text(math.prod(_add_tree(cnf, 2 + size, dice) for size in range(trees)))


def miter(bits: int) -> str:
    """Two carry chains that are written differently, and the claim that they differ somewhere."""
    cnf = Cnf(2 * bits)
    one = other = cnf.conjoin(1, 2)
    differences = []
    for a in range(3, 2 * bits, 2):
        both = cnf.conjoin(a, a + 1)
        one = cnf.differ(both, cnf.conjoin(cnf.differ(a, a + 1), one))
        other = -cnf.conjoin(-both, -cnf.conjoin(-cnf.conjoin(-a, -a - 1), other))
        differences.append(cnf.differ(one, other))
    cnf.clauses.append(differences)
    return cnf.text(0)


def code(length: int, checks: int) -> str:
    """A linear code, with each check as a chain of gates. Each has one bit to itself."""
    cnf, dice = Cnf(length), random.Random(1)
    for own in range(1, checks + 1):
        total = own
        for bit in dice.sample(range(checks + 1, length + 1), 6):
            total = cnf.differ(total, bit)
        cnf.clauses.append([-total])
    return cnf.text(1 << (length - checks))


def permutations(size: int) -> str:
    """A board with one mark in each row and column, numbered row by row."""
    cnf = Cnf(size * size)
    rows = [range(row * size + 1, (row + 1) * size + 1) for row in range(size)]
    for line in [*rows, *zip(*rows)]:
        cnf.clauses += [list(line), *([-a, -b] for a, b in itertools.combinations(line, 2))]
    return cnf.text(math.factorial(size), shuffled=False)


def at_most_one(size: int) -> str:
    """With a clause for each pair."""
    cnf = Cnf(size)
    cnf.clauses = [[-a, -b] for a, b in itertools.combinations(range(1, size + 1), 2)]
    return cnf.text(size + 1, shuffled=False)


def chain(size: int) -> str:
    """Each variable implies the next."""
    cnf = Cnf(size)
    cnf.clauses = [[-a, a + 1] for a in range(1, size)]
    return cnf.text(size + 1, shuffled=False)


def band(size: int, width: int) -> str:
    """Each variable excludes the `width` that follow it."""
    cnf = Cnf(size)
    cnf.clauses = [[-a, -b] for a in range(1, size) for b in range(a + 1, min(a + width, size) + 1)]
    counts = deque([1] * (width + 1), maxlen=width + 1)
    for _ in range(size):
        counts.append(counts[-1] + counts[0])
    return cnf.text(counts[-1], shuffled=False)


if __name__ == "__main__":
    sys.set_int_max_str_digits(0)
    print(globals()[sys.argv[1]](*map(int, sys.argv[2:])))
