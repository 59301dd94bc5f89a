"""Number, against Python's own arithmetic on every assignment."""

import collections
import itertools
import random
from fractions import Fraction
from pathlib import Path

import pytest

from bddstream import BDD, Error, Number

NAMES = ["a", "b", "c", "d"]
ROWS = [dict(zip(NAMES, bits)) for bits in itertools.product([False, True], repeat=len(NAMES))]


def declared() -> BDD:
    bdd = BDD(memory="32M")
    bdd.declare(*NAMES)
    return bdd


def random_number(bdd: BDD, chance: random.Random) -> tuple[Number, list[Fraction]]:
    table = [Fraction(chance.randint(-4, 4) << chance.choice([0, 40]), 4) for _ in ROWS]
    return Number.linear(bdd, {bdd.cube(row): value for row, value in zip(ROWS, table)}), table


@pytest.mark.parametrize("seed", range(3))
def test_operations_match_tables(seed: int) -> None:
    bdd, chance = declared(), random.Random(seed)
    (f, xs), (g, ys) = random_number(bdd, chance), random_number(bdd, chance)
    h = Number.ite(f < g, 1 - f * g, abs(f).maximum(g) / 2 + 0.1) + (f.minimum(g) >= 0)
    table = [(1 - x * y if x < y else max(abs(x), y) / 2 + Fraction(1, 10)) + (min(x, y) >= 0)
             for x, y in zip(xs, ys)]
    assert [h.evaluate(row) for row in ROWS] == table
    assert (h.least, h.greatest, h.sum(4)) == (min(table), max(table), sum(table))
    assert list(h.histogram(4).items()) == sorted(collections.Counter(table).items())
    assert h.expectation({"a": 1, "b": 0.25}) == sum(table[8:12]) * 3 / 16 + sum(table[12:]) / 16
    assert h.sum_over("a", "b").let(c=True).evaluate({"d": False}) == sum(table[2::4])
    assert h.max_over(*NAMES) == Number(max(table), bdd) == -(-h).min_over(*NAMES)
    assert f.eq(g).count(4) == sum(x == y for x, y in zip(xs, ys))
    bdd.reorder({"d": 0, "c": 1, "b": 2, "a": 3})
    assert [h.evaluate(row) for row in ROWS] == table


@pytest.mark.parametrize("binary", [False, True])
def test_streams_are_matched_by_name(tmp_path: Path, binary: bool) -> None:
    Number.word(declared(), NAMES, signed=True).write(tmp_path / "f", binary)
    other = BDD()
    other.declare("d", "b")
    assert Number.read(other, tmp_path / "f") == Number.word(other, NAMES, signed=True)
    with pytest.raises(Error, match="number stream"):
        other.read(tmp_path / "f")
    (tmp_path / "bare").write_text("# requires numbers\n9 +3((0+1 0):1+2 1):2.")
    assert Number.read(other, tmp_path / "bare") == Number.linear(other, {"x1": 2, "x2": 1}) + 3


def test_mistakes_are_errors() -> None:
    bdd = declared()
    a = Number(bdd.var("a"))
    with pytest.raises(Error, match="127 bits"):
        a * 2**126 + a * 2**126
    with pytest.raises(ValueError, match="different BDD"):
        a + Number(1, declared())
    with pytest.raises(ValueError, match="'a' has no value"):
        a.evaluate({"b": True})
    with pytest.raises(TypeError, match="eq"):
        assert a == 1
