"""Runs the commands on random numeric formulas, and checks them against Python's arithmetic."""

import collections
import itertools
import os
import random
import subprocess
import sys
from collections.abc import Callable
from fractions import Fraction

NAMES = "abcde"
Row = dict[str, int]
Term = tuple[str, Callable[[Row], Fraction]]
ROWS = [dict(zip(NAMES, bits)) for bits in itertools.product([0, 1], repeat=len(NAMES))]

OPERATIONS: dict[str, tuple[str, Callable[[Fraction, Fraction], Fraction]]] = {
    "add": ("({} + {})", lambda x, y: x + y),
    "sub": ("({} - {})", lambda x, y: x - y),
    "mul": ("({} * {})", lambda x, y: x * y),
    "min": ("min({}, {})", min),
    "max": ("max({}, {})", max),
    "lt": ("({} < {})", lambda x, y: Fraction(x < y)),
    "le": ("({} <= {})", lambda x, y: Fraction(x <= y)),
    "eq": ("({} == {})", lambda x, y: Fraction(x == y)),
    "ne": ("({} != {})", lambda x, y: Fraction(x != y)),
    "ge": ("({} >= {})", lambda x, y: Fraction(x >= y)),
    "gt": ("({} > {})", lambda x, y: Fraction(x > y)),
}


def leaf(chance: random.Random) -> Term:
    bits = chance.sample(NAMES, chance.randint(1, 4))
    weights = [2**place for place in range(len(bits))]
    kind = chance.choice(["word", "signed", "decimal"])
    if kind == "decimal":
        text = chance.choice(["0.25", "3", "1.5", "12.01"])
        return f"{text}*~{bits[0]}", lambda row: Fraction(text) * (1 - row[bits[0]])
    weights[-1] *= -1 if kind == "signed" else 1
    return (f"{kind}({', '.join(bits)})",
            lambda row: Fraction(sum(weight * row[bit] for weight, bit in zip(weights, bits))))


def term(chance: random.Random, depth: int) -> Term:
    if depth == 0:
        return leaf(chance)
    (first, x), (second, y) = term(chance, depth - 1), term(chance, chance.randrange(depth))
    kind = chance.choice([*OPERATIONS][:5] * 2 + ["lt", "ne", "abs", "ite"])
    if kind == "abs":
        return f"abs({first} - 2)", lambda row: abs(x(row) - 2)
    if kind == "ite":
        return f"ite(a ^ d, {first}, {second})", lambda row: (x if row["a"] ^ row["d"] else y)(row)
    form, operation = OPERATIONS[kind]
    return form.format(first, second), lambda row: operation(x(row), y(row))


def run(script: str, seed: int) -> str:
    environment = {**os.environ, "BDDSTREAM_TEST_THRESHOLDS": str(seed % 3 and seed)}
    return subprocess.run(["bash", "-eo", "pipefail", "-c", script], env=environment, check=True,
                          stdout=subprocess.PIPE, text=True).stdout


def check(command: str, value: Callable[[Row], Fraction], seed: int) -> None:
    """Moves each assignment's value into a range of its own, so the histogram lists them all."""
    spread = 2**70
    place = f"bddexpr --number '{spread}*word(e, d, c, b, a)'"
    lines = run(f"{command} | bddstrm add <({place}) - | bddcount --histogram", seed).splitlines()
    found = [(Fraction(line.split("\t")[0]), int(line.split("\t")[1])) for line in lines]
    if found != [(value(row) + spread * at, 1) for at, row in enumerate(ROWS)]:
        sys.exit(f"seed {seed}: wrong values from {command}")


def check_round(seed: int) -> None:
    chance = random.Random(seed)
    (first, x), (second, y) = term(chance, 2), term(chance, 2)
    for file, text in ("f", first), ("g", second):
        order = " ".join(chance.sample(NAMES, len(NAMES)))
        form = f"-t {chance.choice(['0', '2', '3+', '99'])} {chance.choice(['', '-b'])}"
        run(f"bddexpr --number {form} 'vars {order}; {text}' -o {file}", seed)
    name = [*OPERATIONS][seed % len(OPERATIONS)]
    check(f"bddstrm {name} f g", lambda row: OPERATIONS[name][1](x(row), y(row)), seed)
    check(f"bddexpr '{first} * word(a, b, c, d, e) >= {second}'",
          lambda row: Fraction(x(row) * sum(row[n] << at for at, n in enumerate(NAMES)) >= y(row)),
          seed)
    check("bddconv --to dddmp f | bddconv --to text | bddsubst --set e=1 --sum b --min c",
          lambda row: min(sum((x({**row, "e": 1, "b": b, "c": c}) for b in (0, 1)), Fraction())
                          for c in (0, 1)), seed)
    values = collections.Counter(x(row) for row in ROWS)
    total, *best = run("bddcount f; bddsat --max --full -n 99 --show-cost f", seed).splitlines()
    if Fraction(total) != sum(values.elements()):
        sys.exit(f"seed {seed}: wrong sum of {first}")
    if [Fraction(line.split("\t")[1]) for line in best] != [max(values)] * values[max(values)]:
        sys.exit(f"seed {seed}: wrong maximum of {first}")


if __name__ == "__main__":
    for round_number in range(int(sys.argv[1])):
        check_round(round_number)
