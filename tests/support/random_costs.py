"""Compares ranked solutions, costs of listings and cost bounds with brute force."""

import itertools
import random
import subprocess
import sys
from fractions import Fraction
from pathlib import Path


def run(*command: str, stream: bytes = b"") -> bytes:
    done = subprocess.run([*command, "-q"], input=stream, capture_output=True)
    assert done.returncode in (0, 1), (command, done.stderr)
    return done.stdout


def listed(stream: bytes, *options: str) -> list[tuple[str, Fraction]]:
    lines = run("bddsat", "--show-cost", "--full", *options, stream=stream).decode().splitlines()
    return [(line.split("\t")[0], Fraction(line.split("\t")[1])) for line in lines]


def check(seed: int) -> None:
    rng = random.Random(seed)
    size = rng.randint(2, 7)
    rows = ["".join(bits) for bits in itertools.product("01", repeat=size)]
    prices = [[Fraction(rng.randint(-9, 9), rng.choice([1, 4])) for _ in "01"] for _ in range(size)]
    Path("costs").write_text("".join(f"x{at + 1} {float(one)} {float(zero)}\n"
                                     for at, (zero, one) in enumerate(prices)))
    costs = ["--costs", "costs"] if seed % 4 else []
    clauses = [[(rng.randrange(size), rng.choice("01")) for _ in "abc"] for _ in range(size)]
    spelled = [[f"{'~' * (value == '0')}x{at + 1}" for at, value in clause] for clause in clauses]
    formula = " & ".join(f"or({', '.join(clause)})" for clause in spelled)
    holds = {row: all(any(row[at] == value for at, value in clause) for clause in clauses)
             for row in rows}
    price = {row: sum((prices[at][int(bit)] for at, bit in enumerate(row)), Fraction(0))
             for row in rows}
    if seed % 3 == 0:  # A number stream, to whose values the costs are added.
        stream = run("bddexpr", "--number", f"2.5 * ({formula}) - x1 * x{size}")
        wanted = {row: Fraction(5, 2) * holds[row] - (row[0] == row[-1] == "1")
                  + (price[row] if costs else 0) for row in rows}
    else:
        stream = run("bddexpr", f"vars x1..x{size}; {formula}")
        wanted = {row: price[row] if costs else Fraction(row.count("1"))
                  for row in rows if holds[row]}
        assert sorted(listed(stream, *costs)) == sorted(wanted.items()), seed

    low, high = sorted(Fraction(rng.randint(-20, 20), 2) for _ in "ab")
    within = run("bddsubst", *costs, f"--at-least={float(low)}", f"--at-most={float(high)}",
                 stream=stream)
    assert sorted(row for row, _ in listed(within)) == [
        row for row in rows if row in wanted and low <= wanted[row] <= high], seed

    greatest, count = seed % 2 == 0, rng.choice([1, 5, 200])
    given = ["--given", "x2=1"] if seed % 5 == 0 else []
    wanted = {row: cost for row, cost in wanted.items() if row[1] == "1" or not given}
    best = listed(stream, *costs, *given, "--best", str(count), "--max" if greatest else "--min")
    assert [cost for _, cost in best] == sorted(wanted.values(), reverse=greatest)[:count], seed
    assert all(wanted[row] == cost for row, cost in best) and len(dict(best)) == len(best), seed


if __name__ == "__main__":
    for each_seed in range(int(sys.argv[1]), int(sys.argv[2])):
        check(each_seed)
