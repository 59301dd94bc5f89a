"""Building node by node and from the top down, and the calls of a model checker."""

import itertools
import random
import sys
from collections.abc import Callable
from typing import Any

import pytest

import bddstream
from bddstream import BDD, Function

NAMES = list("abcdef")


def declared(**options: Any) -> BDD:
    bdd = BDD(**options)
    bdd.declare(*NAMES)
    return bdd


def solutions(u: Function, names: list[str]) -> set[tuple[bool, ...]]:
    return {row for row in itertools.product((False, True), repeat=len(names))
            if u.let(**dict(zip(names, row))) == u.bdd.true}


def test_find_or_add_goes_past_the_cap_with_small_handles() -> None:
    bdd, bits = BDD(memory="8M"), 17
    bdd.declare(*(f"{side}{i}" for side in "xy" for i in range(bits)))
    nodes, no = [bdd.true], bdd.false
    for i in reversed(range(bits)):
        nodes = [bdd.find_or_add(f"y{i}", *((no, u) if bit else (u, no)))
                 for bit in (0, 1) for u in nodes]
    assert nodes[5] == bdd.cube({f"y{i}": i in (bits - 1, bits - 3) for i in range(bits)})
    assert sys.getsizeof(nodes[0]) + sys.getsizeof(nodes[0]._node) <= 128
    for i in reversed(range(bits)):
        nodes = [bdd.find_or_add(f"x{i}", *pair) for pair in zip(nodes[::2], nodes[1::2])]
    assert len(bdd) < 1000
    assert (nodes[0].count(), len(nodes[0])) == (2**bits, 3 * 2**bits - 3)


@pytest.mark.parametrize("wrap, unwrap", [
    (int, int), (lambda n: (7, n), lambda state: state[1]),
    (lambda n: bytes([0, 0, n + 50]), lambda state: state[2] - 50)])
def test_build_top_down_is_the_language_of_its_machine(wrap: Callable[[int], Any],
                                                       unwrap: Callable[[Any], int]) -> None:
    weights, order = [3, -1, 4, 1, -5, 2], list("cafdbe")

    def step(state: Any, index: int, value: bool) -> Any:
        total = unwrap(state) + weights[index] * value
        return total == 1 if index == 5 else wrap(total)

    u = declared().build_top_down(order, wrap(0), step)
    assert solutions(u, order) == {row for row in itertools.product((False, True), repeat=6)
                                   if sum(itertools.compress(weights, row)) == 1}


def test_a_bad_machine_raises_and_leaves_the_manager_usable() -> None:
    bdd = declared()
    mistakes: list[tuple[type[Exception], Any, Any]] = [
        (ZeroDivisionError, 0, lambda state, *_: 1 // state),
        (ValueError, 0, lambda *_: None), (ValueError, 0, lambda *_: 2**64),
        (ValueError, (0, 0), lambda *_: (0,)), (ValueError, b"ab", lambda *_: b"abc"),
        (ValueError, "text", lambda *_: True), (bddstream.Error, 0, lambda *_: 0),
        (RuntimeError, 0, lambda *_: bdd.var("a") == bdd.true)]
    for error, start, step in mistakes:
        with pytest.raises(error):
            bdd.build_top_down(NAMES, start, step)
    with pytest.raises(ValueError):
        bdd.build_top_down("aa", 0, lambda *_: True)
    assert bdd.build_top_down("b", 0, lambda state, index, value: value) == bdd.var("b")


@pytest.mark.parametrize("method", ["auto", "sweep"])
def test_images_follow_the_edges_of_a_graph(method: str) -> None:
    bdd, chance = declared(method=method), random.Random(1)
    now, later = list("ace"), list("bdf")
    states = list(itertools.product((False, True), repeat=3))
    edges = chance.sample(list(itertools.product(states, states)), 12)
    relation = bdd.false
    for source, target in edges:
        relation |= bdd.cube(dict(zip(now + later, source + target)))
    current, copies = bdd.variable_set(now), bdd.variable_set(later)
    back, ahead = bdd.renaming(dict(zip(later, now))), bdd.renaming(dict(zip(now, later)))
    for formula in ("a", "a ^ e", "~c & e", "FALSE"):
        u = bdd.add_expr(formula)
        members = solutions(u, now)
        after = bddstream.image(relation, u, back, current)
        assert solutions(after, now) == {t for s, t in edges if s in members}
        assert solutions(bddstream.preimage(relation, u, ahead, copies), now) == {
            s for s, t in edges if t in members}
        assert bdd.count(u, care_vars=current) == len(members)
        assert solutions(bdd.pick_cube(u, current), now) <= members
        assert bdd.count(bdd.pick_cube(u, current), 3) == min(len(members), 1)
        assert bdd.simplify(relation, u) & u == relation & u
        bdd.reorder(dict(zip(chance.sample(NAMES, 6), range(6))))
    assert bdd.simplify(bdd.add_expr("a & b"), bdd.var("a")) == bdd.var("b")
    with pytest.raises(ValueError, match="'b'"):
        bdd.count(bdd.var("b"), care_vars=current)


def test_sets_and_renamings_go_by_name_in_another_manager() -> None:
    bdd, other = declared(), BDD()
    other.declare(*reversed(NAMES))
    u = other.add_expr("a & f")
    assert other.exist(bdd.variable_set("a"), u) == other.var("f")
    assert other.let(bdd.renaming({"a": "b"}), u) == other.add_expr("b & f")
