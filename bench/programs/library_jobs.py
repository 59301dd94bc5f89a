"""What a library's users do: `library_jobs.py MEMORY products|network|halves ARGUMENT...`."""

import re
import sys
from pathlib import Path

from bddstream import BDD, Function


def _word(bdd: BDD, letter: str, bits: int) -> list[str]:
    names = [f"{letter}{bit}" for bit in range(bits)]
    bdd.declare(*names)
    return names


def _add_up(bdd: BDD, terms: list[Function], carries: list[Function]) -> Function:
    """The lowest bit of the sum of the terms, by full adders. The rest goes to `carries`."""
    while len(terms) > 1:
        a, b, c = [*terms, bdd.false][:3]
        differ = a ^ b
        carries.append(bdd.ite(differ, c, a))
        terms = [*terms[3:], differ ^ c]
    return terms[0]


def products(bdd: BDD, bits: int) -> int:
    """The distinct products of two words, by quantifying both out of x * y == z."""
    x, y, z = _word(bdd, "x", bits), _word(bdd, "y", bits), _word(bdd, "z", 2 * bits)
    relation = bdd.true
    carries: list[Function] = []
    for place, name in enumerate(z):
        terms = [bdd.var(x[i]) & bdd.var(y[place - i])
                 for i in range(bits) if place - i in range(bits)] + carries
        carries = []
        relation &= _add_up(bdd, terms, carries).equiv(bdd.var(name))
    return bdd.count(bdd.exist(x + y, relation), care_vars=z)


def network(bdd: BDD, path: str, steps: int) -> int:
    """`reached_states` of model_checking.hpp."""
    rules = {}
    for line in Path(path).read_text().splitlines()[1:]:
        bdd.declare(*re.findall(r"\w+", line))
        name, comma, rule = line.partition(",")
        if comma:
            rules[name.strip()] = rule
    flips = [(name, bdd.add_expr(rules[name]) ^ bdd.var(name))
             for name in reversed(bdd.vars) if name in rules]
    reached = bdd.cube({name: False for name in rules})
    for _ in range(steps):
        for name, can_flip in flips:
            grown = reached | bdd.let({name: ~bdd.var(name)}, reached & can_flip)
            if grown != reached:
                reached = grown
                break
    return bdd.count(reached, care_vars=bdd.vars)


def halves(bdd: BDD, bits: int) -> int:
    """The pairs of equal words, with one word above the other, from one call for each node."""
    upper, lower = _word(bdd, "x", bits), _word(bdd, "y", bits)
    nodes = [bdd.true]
    for name in reversed(lower):
        nodes = [bdd.find_or_add(name, *((bdd.false, rest) if bit else (rest, bdd.false)))
                 for bit in (0, 1) for rest in nodes]
    for name in reversed(upper):
        nodes = [bdd.find_or_add(name, low, high) for low, high in zip(nodes[::2], nodes[1::2])]
    return nodes[0].count()


if __name__ == "__main__":
    manager, job = BDD(memory=sys.argv[1]), sys.argv[2]
    if job == "network":
        print(network(manager, sys.argv[3], int(sys.argv[4])))
    else:
        print({"products": products, "halves": halves}[job](manager, int(sys.argv[3])))
