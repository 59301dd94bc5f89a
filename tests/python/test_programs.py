"""Random programs against truth tables, in memory and by sweeps."""

import functools
import itertools
import math
import operator
import random
from collections import Counter
from collections.abc import Callable, Iterator, Mapping
from fractions import Fraction
from pathlib import Path
from typing import Literal

import pytest

from bddstream import BDD, Function

NAMES = ["a", "b", "c'", "d.1", "e f", "ite"]
POINTS = [dict(zip(NAMES, row)) for row in itertools.product((False, True), repeat=len(NAMES))]

Point = Mapping[str, bool]
Table = tuple[bool, ...]
Method = Literal["auto", "sweep"]


def table(rule: Callable[[Point], bool]) -> Table:
    return tuple(rule(point) for point in POINTS)


def at(values: Table, point: Point) -> bool:
    return values[sum(point[name] << place for place, name in enumerate(reversed(NAMES)))]


def solutions(values: Table) -> list[dict[str, bool]]:
    return list(itertools.compress(POINTS, values))


def walk(u: Function, point: Point) -> bool:
    """The value that a program written for dd finds by following the nodes."""
    negated = u.negated
    while u.var is not None:
        child = u.high if point[u.var] else u.low
        assert child is not None and child.level > u.level
        u, negated = child, negated != child.negated
    return not negated


class Program:
    def __init__(self, seed: int, method: Method) -> None:
        self.random = random.Random(seed)
        self.bdd = BDD(memory="8M" if method == "sweep" else None, method=method)
        self.bdd.declare(*NAMES)
        self.values = [(self.bdd.var(name), table(lambda p: p[name])) for name in NAMES]

    def run(self, steps: int) -> Iterator[tuple[Function, Table]]:
        kinds = [self.connective] * 6 + [self.formula, self.quantify, self.let, self.reorder]
        for _ in range(steps):
            u, values = self.random.choice(kinds)(*self.random.choices(self.values, k=3))
            if len(set(values)) > 1:
                self.values.append((u, values))
            yield u, values

    def connective(self, *operands: tuple[Function, Table]) -> tuple[Function, Table]:
        (u, v, w), tables = zip(*operands)
        made = [u & v, u | ~v, u ^ v, u.equiv(v), self.bdd.apply("-", u, v), self.bdd.ite(u, v, w)]
        which = self.random.randrange(len(made))
        return made[which], tuple([f and g, f or not g, f != g, f == g, f and not g,
                                   g if f else h][which] for f, g, h in zip(*tables))

    def formula(self, *operands: tuple[Function, Table]) -> tuple[Function, Table]:
        (u, v, w), tables = zip(*operands)
        made = self.bdd.add_expr(rf"{u} /\ ~{v} \/ {w} => {u.to_expr()} # {w}")
        return made, tuple(not (f and not g or h) or f != h for f, g, h in zip(*tables))

    def quantify(self, *operands: tuple[Function, Table]) -> tuple[Function, Table]:
        (u, f), (v, g), _ = operands
        x, y = self.random.sample(NAMES, 2)
        choices = [{x: low, y: high} for low in (False, True) for high in (False, True)]
        if self.random.random() < 0.5:
            return u.forall(x, y), table(lambda p: all(at(f, {**p, **c}) for c in choices))
        return (self.bdd.and_exists(u, v, [x, y]),
                table(lambda p: any(at(f, {**p, **c}) and at(g, {**p, **c}) for c in choices)))

    def let(self, *operands: tuple[Function, Table]) -> tuple[Function, Table]:
        (u, f), (v, g), _ = operands
        options: list[tuple[bool | str | Function, Table]] = [(v, g), (True, table(lambda p: True))]
        options += [(name, table(lambda p: p[name])) for name in self.random.sample(NAMES, 2)]
        chosen = {name: self.random.choice(options) for name in self.random.sample(NAMES, 2)}
        return (self.bdd.let({name: value for name, (value, _) in chosen.items()}, u),
                table(lambda p: at(f, {**p, **{x: at(t, p) for x, (_, t) in chosen.items()}})))

    def reorder(self, *operands: tuple[Function, Table]) -> tuple[Function, Table]:
        order = {name: level for level, name in enumerate(self.random.sample(NAMES, len(NAMES)))}
        self.bdd.reorder(order if self.random.random() < 0.7 else None)
        return operands[0]


METHODS = pytest.mark.parametrize("method", ["auto", "sweep"])


@METHODS
def test_functions_match_their_tables(method: Method) -> None:
    for seed in range(6):
        program = Program(seed, method)
        known: dict[Function, Table] = {}
        for u, values in program.run(40):
            listed = sorted(program.bdd.pick_iter(u, NAMES), key=lambda p: [p[x] for x in NAMES])
            assert listed == solutions(values)
            assert u.count(len(NAMES) + 70) == sum(values) << 70
            assert u.support == {x for x in NAMES
                                 if values != table(lambda p: at(values, {**p, x: False}))}
            point = program.random.choice(POINTS)
            assert walk(u, point) == at(values, point)
            assert known.setdefault(u, values) == values
        assert len(set(known.values())) == len(known) == len({int(u) for u in known})
        assert (program.bdd.statistics()["sweeps"] > 0) == (method == "sweep")


@METHODS
def test_questions_match_sums_over_the_table(method: Method) -> None:
    program = Program(7, method)
    bdd = program.bdd
    for u, values in program.run(40):
        pairs = {x: (program.random.randint(1, 5), Fraction(program.random.randint(1, 9), 4))
                 for x in NAMES}
        points = solutions(values)
        weights = [math.prod(pairs[x][p[x]] for x in NAMES) for p in points]
        costs = [sum(pairs[x][p[x]] for x in NAMES) for p in points]
        assert bdd.weighted_count(u, pairs) == pytest.approx(float(sum(weights)))
        assert bdd.weighted_count(u, {}) == u.count()
        ones = [{x for x in NAMES if p[x]} for p in points]
        least = [p for p, own in zip(points, ones) if not any(other < own for other in ones)]
        assert bdd.minimal(u, NAMES) == functools.reduce(operator.or_, map(bdd.cube, least),
                                                         bdd.false)
        if not points:
            assert bdd.optimum(u) is None and not list(bdd.sample_iter(u))
            continue
        shares = {x: sum(w for w, p in zip(weights, points) if p[x]) / sum(weights) for x in NAMES}
        assert bdd.marginals(u, pairs) == pytest.approx(shares)
        for maximize in (False, True):
            best = bdd.optimum(u, pairs, maximize)
            assert best and best[0] == costs[points.index(best[1])]
            assert best[0] == (max if maximize else min)(costs)


def test_samples_are_uniform_and_follow_the_seed() -> None:
    bdd = BDD()
    bdd.declare("x", "y", "z", "unused")
    u = bdd.add_expr("x | y & z")
    drawn = list(itertools.islice(bdd.sample_iter(u, seed=1), 5000))
    assert drawn[:50] == list(itertools.islice(bdd.sample_iter(u, seed=1), 50))
    tally = Counter(bdd.cube(sample) for sample in drawn)
    assert len(tally) == 5 and all(cube <= u and 880 < n < 1120 for cube, n in tally.items())


@METHODS
def test_functions_come_back_from_files_and_copies(method: Method, tmp_path: Path) -> None:
    program = Program(8, method)
    other = BDD(dict(zip(reversed(NAMES), itertools.count())), method=method)
    for step, (u, values) in enumerate(program.run(20)):
        program.bdd.write(u, tmp_path / "u.bdd", binary=step % 2 == 0)
        assert program.bdd.read(tmp_path / "u.bdd") == u
        copy = program.bdd.copy(u, other)
        assert copy == other.read(tmp_path / "u.bdd")
        assert table(lambda p: walk(copy, p)) == values
        program.bdd.dump(tmp_path / "u.json", [u, ~u])
        assert other.load(tmp_path / "u.json") == [copy, ~copy]


@METHODS
def test_iterators_survive_reordering(method: Method) -> None:
    program = Program(9, method)
    for u, values in program.run(12):
        listed = []
        samples = program.bdd.sample_iter(u, NAMES, seed=1)
        for point in program.bdd.pick_iter(u, NAMES):
            listed.append(point)
            if len(listed) % 5 == 1:
                program.reorder((u, values))
                assert at(values, next(samples))
        assert sorted(listed, key=lambda p: [p[x] for x in NAMES]) == solutions(values)
