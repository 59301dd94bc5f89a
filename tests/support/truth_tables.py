"""Boolean functions as truth tables, and a plain reader of text streams that gives them.

A table is an integer, whose bit r is the value where variable v has the value of bit v - 1 of r.
This shares no code with the project.
"""

import re
from collections.abc import Iterable, Iterator
from functools import reduce


class Tables:
    """The functions of the variables 1 to `count`."""

    def __init__(self, count: int) -> None:
        self.count = count
        self.variables = range(1, count + 1)
        self.true = (1 << (1 << count)) - 1
        self._tables = {
            v: (self.true // ((1 << (1 << (v - 1))) + 1)) << (1 << (v - 1)) for v in self.variables
        }

    def literal(self, literal: int) -> int:
        table = self._tables[abs(literal)]
        return table if literal > 0 else self.true ^ table

    def ite(self, condition: int, then: int, otherwise: int) -> int:
        return condition & then | (self.true ^ condition) & otherwise

    def cube(self, literals: Iterable[int]) -> int:
        return reduce(lambda f, literal: f & self.literal(literal), literals, self.true)

    def cnf(self, clauses: Iterable[list[int]]) -> int:
        return reduce(lambda f, c: f & ~self.cube(-literal for literal in c), clauses, self.true)

    def fix(self, f: int, literal: int) -> int:
        half, distance = f & self.literal(literal), 1 << (abs(literal) - 1)
        return half | (half >> distance if literal > 0 else half << distance)

    def exists(self, f: int, variables: Iterable[int]) -> int:
        return reduce(lambda g, v: self.fix(g, v) | self.fix(g, -v), variables, f)

    def rows(self, f: int) -> Iterator[int]:
        return (row for row, digit in enumerate(reversed(f"{f:b}")) if digit == "1")

    def minimal(self, f: int) -> int:
        """The solutions of which no other sets only a subset of the variables."""
        above = 0  # The proper supersets of solutions.
        for v in self.variables:
            above |= ((f | above) & self.literal(-v)) << (1 << (v - 1))
        return f & ~above

    def of_stream(self, text: str) -> int:
        """A variable is known by the number in its name, its source number, or its level."""
        variable_at: dict[int, int] = {}
        named: dict[int, int] = {}
        levels: list[int] = []
        for key, *words in (line.split()[1:] for line in text.splitlines() if line[0] == "#"):
            if key == "name":
                named[int(words[0])] = int(words[1][1:])
            elif key == "numbers":
                variable_at.update(enumerate(map(int, words[1:]), int(words[0])))
            elif key == "levels":
                for first, _, last in (word.partition("-") for word in words):
                    levels += range(int(first), int(last or first) + 1)
        variable_at.update(named)
        by_depth = [variable_at.get(level, level) for level in levels or self.variables]
        return self._of_body(text.splitlines()[-1], by_depth)

    def _of_body(self, body: str, by_depth: list[int]) -> int:
        assert body.endswith("."), "the stream is partial"
        saved = {"0": 0}
        stack: list[list[int]] = [[]]  # The children so far of each open bracket.
        signs = [0]  # Of the child that comes next.
        for token in re.findall(r"\(|~|\)(?::\d+)?|\d+", re.sub(r"\[\d+]", " ", body)):
            if token == "~":
                signs[-1] = self.true
                continue
            if token == "(":
                stack.append([])
                signs.append(0)
                continue
            if token[0] == ")":
                children = stack.pop()
                signs.pop()
                f = self.ite(self.literal(by_depth[len(stack) - 1]), children[-1], children[0])
                saved[token[2:]] = f
            else:
                f = saved[token]
            stack[-1].append(f ^ signs[-1])
            signs[-1] = 0
        return stack[0][0]
