"""Writes random feature models in each format, and compares bddcnf's products with brute force."""

import csv
import itertools
import random
import subprocess
import sys
from collections.abc import Callable
from dataclasses import dataclass, field
from pathlib import Path

Product = set[str]
OPERATORS: dict[str, tuple[str, Callable[[bool, bool], bool]]] = {  # From the loosest.
    "<=>": ("eq", lambda a, b: a == b), "=>": ("imp", lambda a, b: b or not a),
    "|": ("disj", lambda a, b: a or b), "&": ("conj", lambda a, b: a and b)}


@dataclass
class Feature:
    name: str
    groups: list[tuple[str, int, int, list["Feature"]]] = field(default_factory=list)

    def allows(self, product: Product) -> bool:
        for _, least, most, members in self.groups:
            chosen = sum(member.name in product for member in members)
            if not (least <= chosen <= most if self.name in product else chosen == 0):
                return False
        return all(member.allows(product) for group in self.groups for member in group[3])


@dataclass
class Rule:
    op: str  # A feature's name where there are no operands.
    operands: list["Rule"] = field(default_factory=list)

    def holds(self, product: Product) -> bool:
        values = [operand.holds(product) for operand in self.operands]
        if self.op in OPERATORS:
            return OPERATORS[self.op][1](*values)
        if self.op == "atmost1":
            return sum(values) <= 1
        return not values[0] if values else self.op in product

    def uvl(self, loosest: int = 0) -> str:
        if self.op not in OPERATORS:
            return "!" + self.operands[0].uvl(4) if self.operands else f'"{self.op}"'
        rank = list(OPERATORS).index(self.op)
        text = f"{self.operands[0].uvl(rank)} {self.op} {self.operands[1].uvl(rank + 1)}"
        return text if rank >= loosest else f"({text})"

    def xml(self) -> str:
        tag = OPERATORS[self.op][0] if self.op in OPERATORS else self.op
        inside = "".join(operand.xml() for operand in self.operands)
        return f"<{tag}>{inside}</{tag}>" if inside else f"<var>{self.op}</var>"


def random_tree(rng: random.Random, names: list[str], form: str) -> Feature:
    features = [Feature(names[0])]
    while len(features) < len(names):
        members = [Feature(name) for name in names[len(features):][:rng.randint(1, 4)]]
        size, least = len(members), rng.randint(0, 3)
        most = least + rng.randint(0, 2)
        kinds = [("mandatory", size, size), ("optional", 0, size), ("optional", 0, size),
                 ("or", 1, size), ("alternative", 1, 1), (f"[{least}..{most}]", least, most)]
        parent = rng.choice(features)
        if form == "ide":  # A feature there has one group, or only children that stand alone.
            parent, kinds = rng.choice([each for each in features if not each.groups]), kinds[:5]
        parent.groups.append((*rng.choice(kinds), members))
        features += members
    return features[0]


def random_rule(rng: random.Random, names: list[str], depth: int, form: str) -> Rule:
    if depth == 0:
        return Rule(rng.choice(names))
    op = rng.choice([*OPERATORS, "<=>", "not", "atmost1" if form == "ide" else "|"])
    count = {"not": 1, "atmost1": 3}.get(op, 2)
    return Rule(op, [random_rule(rng, names, depth - 1, form) for _ in range(count)])


def uvl_tree(feature: Feature, indent: str) -> str:
    return f'{indent}"{feature.name}"\n' + "".join(
        f"{indent} {kind}\n" + "".join(uvl_tree(member, indent + "   ") for member in members)
        for kind, _, _, members in feature.groups)


def ide_tree(feature: Feature, mandatory: bool) -> str:
    kind, _, _, members = feature.groups[0] if feature.groups else ("", 0, 0, [])
    tag = {"": "feature", "or": "or", "alternative": "alt"}.get(kind, "and")
    inside = "".join(ide_tree(member, kind != "optional") for member in members)
    return f'<{tag} name="{feature.name}" mandatory="{str(mandatory).lower()}">{inside}</{tag}>'


def sxfm_tree(feature: Feature, mark: str, indent: str) -> str:
    text = f"{indent}:{mark} {feature.name} (id {feature.name})\n"
    for kind, least, most, members in feature.groups:
        alone = kind in ("mandatory", "optional")
        text += "" if alone else f"{indent}\t:g [{least},{'*' if kind == 'or' else most}]\n"
        below = (kind[0], indent + "\t") if alone else ("", indent + "\t\t")
        text += "".join(sxfm_tree(member, *below) for member in members)
    return text


def random_model(rng: random.Random, names: list[str],
                 form: str) -> tuple[str, Feature, list[Rule]]:
    root = random_tree(rng, names, form)
    rules = [random_rule(rng, names, rng.choice([1, 2, 3, 7]), form)
             for _ in range(rng.randrange(3))]
    if form == "uvl":
        lines = "".join(f"\t{rule.uvl()}\n" for rule in rules)
        return "features\n" + uvl_tree(root, " ") + "constraints\n" + lines, root, rules
    if form == "ide":
        lines = "".join(f"<rule>{rule.xml()}</rule>" for rule in rules)
        return (f"<featureModel><struct>{ide_tree(root, True)}</struct>"
                f"<constraints>{lines}</constraints></featureModel>", root, rules)
    pairs = [(rng.choice(names), rng.choice(names)) for _ in rules]
    lines = "".join(f"c: ~id {a} or id {b}\n" for a, b in pairs)
    return (f"<feature_model><feature_tree>\n{sxfm_tree(root, 'r', '')}</feature_tree>"
            f"<constraints>\n{lines}</constraints></feature_model>",
            root, [Rule("=>", [Rule(a), Rule(b)]) for a, b in pairs])


def check(seed: int) -> None:
    rng = random.Random(seed)
    names = [f"f {number}" for number in range(rng.randint(1, 10))]
    text, root, rules = random_model(rng, names, ["uvl", "ide", "sxfm"][seed % 3])
    Path("model").write_text(text)
    subsets = (set(itertools.compress(names, (1, *bits)))
               for bits in itertools.product([0, 1], repeat=len(names) - 1))
    wanted = [each for each in subsets
              if root.allows(each) and all(rule.holds(each) for rule in rules)]
    stream = subprocess.check_output(["bddcnf", "model"])
    listed = subprocess.run(["bddsat", "-q", "--full", "--csv"], input=stream, capture_output=True)
    rows = list(csv.DictReader(listed.stdout.decode().splitlines()))
    got = [{name for name in row if row[name] == "1"} for row in rows]
    assert listed.returncode == (0 if wanted else 1), (seed, text)
    assert all(sorted(row) == sorted(names) for row in rows), (seed, text)
    assert len(got) == len(wanted) and all(each in got for each in wanted), (seed, text)
    found = subprocess.run(["bddcnf", "-q", "--backbone", "model"], capture_output=True, text=True)
    backbone = [f"{name}\t{int(name in wanted[0])}" for name in names
                if len({name in product for product in wanted}) == 1]
    assert found.returncode == listed.returncode, (seed, text)
    assert sorted(found.stdout.splitlines()) == sorted(backbone), (seed, text)


if __name__ == "__main__":
    for each_seed in range(int(sys.argv[1])):
        check(each_seed)
