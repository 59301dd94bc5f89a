"""Checks a pairwise cover against its UVL or FeatureIDE file, with no help from the commands.

Usage: check_cover.py MODEL COVER.csv
Every row must be a product, and CaDiCaL must prove that no product has a pair that the rows lack.
"""

import ast
import csv
import functools
import itertools
import re
import subprocess
import sys
import xml.etree.ElementTree as xml
from pathlib import Path


class Circuit:
    """Clauses for gates, and the value of each literal in every row, as one number."""

    def __init__(self, rows: list[dict[str, str]]) -> None:
        self.everywhere = (1 << len(rows)) - 1
        self.clauses: list[list[int]] = []
        self.values: dict[int, int] = {}
        self.features = {name: self.new(int("".join(row[name] for row in rows), 2))
                         for name in rows[0]}

    def new(self, value: int) -> int:
        variable = len(self.values) // 2 + 1
        self.values.update({variable: value, -variable: self.everywhere ^ value})
        return variable

    def any_of(self, literals: list[int]) -> int:
        gate = self.new(functools.reduce(int.__or__, (self.values[each] for each in literals), 0))
        self.clauses += [[-gate, *literals], *([gate, -each] for each in literals)]
        return gate

    def gate(self, op: str, operands: list[int]) -> int:
        a, b = operands[0], operands[-1]
        if op == "eq":
            return self.gate("conj", [self.any_of([-a, b]), self.any_of([a, -b])])
        if op == "conj":
            return -self.any_of([-each for each in operands])
        return -a if op == "not" else self.any_of({"imp": [-a, b], "disj": operands}[op])

    def require(self, *literals: int) -> None:
        assert self.values[self.any_of(list(literals))] == self.everywhere, "a row is no product"
        self.clauses.append(list(literals))

    def add_group(self, parent: int, kind: str, members: list[int]) -> None:
        for member in members:
            self.require(-member, parent)
            if kind == "mandatory":
                self.require(-parent, member)
        if kind not in ("mandatory", "optional"):
            self.require(-parent, *members)
        for a, b in itertools.combinations(members if kind.startswith("alt") else [], 2):
            self.require(-a, -b)


def read_feature_ide(path: Path, circuit: Circuit) -> None:
    def subtree(element: xml.Element) -> int:
        feature = circuit.features[element.attrib["name"]]
        children = [child for child in element if child.tag != "description"]
        if element.tag != "and" and children:
            circuit.add_group(feature, element.tag, [subtree(child) for child in children])
        for child in children if element.tag == "and" else []:
            kind = "mandatory" if child.get("mandatory") == "true" else "optional"
            circuit.add_group(feature, kind, [subtree(child)])
        return feature

    def rule(element: xml.Element) -> int:
        if element.tag == "var":
            return circuit.features[element.text or ""]
        return circuit.gate(element.tag, [rule(child) for child in element])

    document = xml.parse(path)
    circuit.require(subtree(document.findall("struct/*")[0]))
    for element in document.findall("constraints/rule/*"):
        if element.tag != "description":
            circuit.require(rule(element))


def read_uvl(path: Path, circuit: Circuit) -> None:
    """It takes the files that FeatureIDE exports: tabs, and a feature's attributes on its line."""
    def rule(node: ast.expr) -> int:
        if isinstance(node, ast.BoolOp):
            op = "imp" if isinstance(node.op, ast.And) else "eq"
            return functools.reduce(lambda a, b: circuit.gate(op, [a, b]), map(rule, node.values))
        if isinstance(node, ast.BinOp):
            op = "conj" if isinstance(node.op, ast.BitAnd) else "disj"
            return circuit.gate(op, [rule(node.left), rule(node.right)])
        return -rule(node.operand) if isinstance(node, ast.UnaryOp) else int(ast.literal_eval(node))

    def python(token: re.Match[str]) -> str:
        signs = {"!": "~", "=>": " and ", "<=>": " or "}
        return signs.get(token[0]) or str(circuit.features[token[0].strip('"')])

    tree, _, rules = path.read_text().partition("features\n")[2].partition("\nconstraints\n")
    groups: list[tuple[int, str, list[int]]] = []
    above: dict[int, int] = {}  # By depth, the last feature, or the index of the last group.
    for tabs, word in re.findall(r'^(\t+)("[^"]+"|\w+)', tree, re.MULTILINE):
        depth = len(tabs)
        above[depth] = circuit.features[word.strip('"')] if depth % 2 else len(groups)
        if depth == 1:
            circuit.require(above[1])
        elif depth % 2:
            groups[above[depth - 1]][2].append(above[depth])
        else:
            groups.append((above[depth - 1], word, []))
    for group in groups:
        circuit.add_group(*group)
    for line in filter(None, map(str.strip, rules.splitlines())):
        expression = re.sub(r'!|<?=>|"[^"]+"|\w+', python, line)
        circuit.require(rule(ast.parse(expression, mode="eval").body))


def main(model: Path, cover: Path) -> None:
    circuit = Circuit(list(csv.DictReader(cover.read_text().splitlines())))
    (read_uvl if model.suffix == ".uvl" else read_feature_ide)(model, circuit)
    literals = [sign * feature for feature in circuit.features.values() for sign in (1, -1)]
    gaps, pairs = [], 0
    for place, first in enumerate(literals):
        later, rows = literals[place // 2 * 2 + 2:], circuit.values[first]
        missing = [second for second in later if not rows & circuit.values[second]]
        pairs += len(later) - len(missing)
        gaps.append(circuit.new(0))
        circuit.clauses += [[-gaps[-1], first], [-gaps[-1], *missing]]
    lines = [" ".join(map(str, [*clause, 0])) for clause in [*circuit.clauses, gaps]]
    problem = f"p cnf {len(circuit.values) // 2} {len(lines)}\n" + "\n".join(lines)
    answer = subprocess.run(["cadical", "-q", "-n"], input=problem, text=True, capture_output=True)
    assert answer.returncode == 20, "a possible pair is missing"
    print(pairs)


if __name__ == "__main__":
    main(Path(sys.argv[1]), Path(sys.argv[2]))
