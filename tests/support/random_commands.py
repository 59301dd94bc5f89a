#!/usr/bin/env python3
"""Runs the commands on small random inputs with shrunk thresholds, and checks them by brute force.

    random_commands.py FIRST-SEED LAST-SEED [WORD]

It works in the current folder. A seed draws both the inputs and the thresholds. With WORD, only the
checks that have it in their names are run.
"""

import math
import os
import random
import subprocess
import sys
from pathlib import Path

from truth_tables import Tables

Gate = tuple[str, str, list[str]]


class Round:
    def __init__(self, seed: int) -> None:
        self.seed = seed
        self.random = random.Random(seed)
        self.tables = Tables(self.random.randint(7, 13))
        self.variables = list(self.tables.variables)
        self.last_command = ""

    def run(self, command: str, statuses: tuple[int, ...] = (0,)) -> str:
        self.last_command = command
        environment = os.environ | {"BDDSTREAM_TEST_THRESHOLDS": str(self.seed)}
        done = subprocess.run(command.split(), env=environment, text=True, capture_output=True)
        self.expect(done.returncode in statuses, f"status {done.returncode}: {done.stderr}")
        return done.stdout

    def expect(self, holds: bool, fault: str = "a wrong result") -> None:
        if not holds:
            sys.exit(f"seed {self.seed}: '{self.last_command}' gave {fault}")

    def expect_stream(self, command: str, wanted: int) -> None:
        self.expect(self.tables.of_stream(self.run(f"{command} {self.table()}")) == wanted)

    def expect_close(self, text: str, wanted: float) -> None:
        self.expect(math.isclose(float(text), wanted, rel_tol=1e-5), f"{text}, and not {wanted}")

    def table(self) -> str:
        return self.random.choice(["", "-t 3", "-t 40", "-t 2+", "-t 30+", "-j 3"])

    def some_variables(self, count: int) -> list[int]:
        return self.random.sample(self.variables, count)

    def clauses(self) -> list[list[int]]:
        """Two variables are often unused, so that streams have gaps in their lists of levels."""
        used = self.some_variables(self.tables.count - self.random.choice([0, 2]))
        return [
            [v * self.random.choice([1, -1]) for v in self.random.sample(used, 5)]
            for _ in range(self.random.randint(2, 7 * len(used)))
        ]

    def write_cnf(self, clauses: list[list[int]]) -> None:
        lines = (" ".join(map(str, clause)) + " 0\n" for clause in clauses)
        Path("f.cnf").write_text(f"p cnf {self.tables.count} {len(clauses)}\n" + "".join(lines))
        Path("order").write_text(" ".join(map(str, self.some_variables(self.tables.count))))

    def make_stream(self, name: str, clauses: list[list[int]], order: str = "") -> int:
        self.write_cnf(clauses)
        order = order or self.random.choice(["input", "input", "auto", "order"])
        form = self.random.choice(["", "-b"])
        self.run(f"bddcnf f.cnf --order {order} {self.table()} {form} -o {name}")
        return self.tables.cnf(clauses)

    def make_named_stream(self, name: str) -> int:
        clauses = self.clauses()
        lines = ["vars " + ", ".join(f"v{v}" for v in self.some_variables(self.tables.count))]
        lines += [" | ".join(f"{'~' * (v < 0)}v{abs(v)}" for v in clause) for clause in clauses]
        Path("f.txt").write_text("\n".join(lines))
        self.run(f"bddexpr -f f.txt {self.table()} -o {name}")
        return self.tables.cnf(clauses)

    def check_compilers(self) -> None:
        clauses = self.clauses()
        self.write_cnf(clauses)
        f = self.tables.cnf(clauses)
        for method in ("auto", "search", "sweep"):
            self.expect_stream(f"bddcnf f.cnf --method {method}", f)
        for part in (1, 2, 3):
            self.run(f"bddcnf f.cnf --slice {part}/3 {self.table()} -o part{part}")
        self.expect_stream("bddjoin part3 part1 part2", f)
        f, g = self.make_named_stream("f"), self.make_named_stream("g")
        self.expect_stream("bddstrm xor f g", f ^ g)

    def check_operations(self) -> None:
        tables = self.tables
        f, g, h = (self.make_stream(name, self.clauses()) for name in "fgh")
        u, v, w = self.some_variables(3)
        self.run(f"bddprime {u} -o x")
        self.expect_stream("bddstrm copy f", f)
        self.expect_stream("bddstrm xor f g", f ^ g)
        self.expect_stream("bddstrm ite f g h", tables.ite(f, g, h))
        self.expect_stream("bddstrm -e a&b^c&d x f g h", tables.literal(u) & f ^ g & h)
        self.expect_stream("bddstrm and f g h x f g h x", f & g & h & tables.literal(u))
        self.expect_stream("bddconv --to text --root 2 f g", g)
        self.expect_stream("bddconv --to text f", f)
        self.run("bddnot f -o not-f")
        self.expect_stream("bddstrm copy not-f", tables.true ^ f)
        self.expect_stream(f"bddsubst --set {u}=1,{v}=0 f", tables.fix(tables.fix(f, u), -v))
        self.expect_stream(f"bddsubst --and g --exists {u},{v} f", tables.exists(f & g, [u, v]))
        composed = tables.ite(g, tables.fix(f, w), tables.fix(f, -w))
        self.expect_stream(f"bddsubst --compose {w}=g f", composed)
        self.expect_stream("bddsubst --order order f", f)
        self.expect_stream("bddsubst --minimal f", tables.minimal(f))
        limit = self.random.randint(60, 900)
        self.run(f"bddstrm -e a^b&c f g x {self.table()} --limit {limit} -o stopped", (0, 3))
        bounds = [float(word) for word in self.run("bddcount stopped", (0, 3)).split()]
        self.expect(bounds[0] <= (f ^ g & tables.literal(u)).bit_count() <= bounds[-1])

    def check_comparison(self) -> None:
        clauses = self.clauses()
        f = self.make_stream("f", clauses, "input")
        self.make_stream("same", clauses)
        self.expect(self.run("bddcmp f same") == "")
        g = self.make_stream("g", clauses[1:])
        found = self.run("bddcmp --dimacs f g", (0,) if f == g else (1,)).split()[:-1]
        self.expect(f == g or self.tables.cube(map(int, found)) & (f ^ g) != 0)

    def check_queries(self) -> None:
        tables = self.tables
        f = self.make_stream("f", self.clauses())
        u = self.some_variables(1)[0]
        self.expect(int(self.run("bddcount f")) == f.bit_count())
        given = (f & tables.literal(u)).bit_count()
        self.expect(int(self.run(f"bddcount --given {u}=1 f")) == given)
        self.expect("complete yes" in self.run("bddstat f"))
        if f == 0:
            return
        lines = self.run("bddcount --marginals f").splitlines()
        for v, line in zip(self.variables, lines, strict=True):
            self.expect_close(line.split()[1], (f & tables.literal(v)).bit_count() / f.bit_count())

        def cubes(options: str) -> list[int]:
            lines = self.run(f"bddsat --dimacs {options} f").splitlines()
            return [tables.cube(map(int, line.split()[:-1])) for line in lines]

        self.expect(sum(cubes("")) == f)
        samples = cubes("--sample 5")
        self.expect(len(samples) == 5 and all(cube & f == cube for cube in samples))
        (best,) = cubes("--min")
        fewest = min(row.bit_count() for row in tables.rows(f))
        self.expect(best & f == best and next(tables.rows(best)).bit_count() == fewest)

    def gates(self, kinds: list[str]) -> list[Gate]:
        """Each takes a recent net, so that the last ones depend on much."""
        nets = [f"v{v}" for v in self.variables]
        gates = []
        for at in range(3 * len(nets)):
            operands = {self.random.choice(nets[-4:]), *self.random.sample(nets, 2)}
            gates.append((f"g{at}", self.random.choice(kinds), sorted(operands)))
            nets.append(f"g{at}")
        return gates

    def simulate(self, gates: list[Gate], stuck: tuple[str, int] = ("", 0)) -> dict[str, int]:
        values = {f"v{v}": self.tables.literal(v) for v in self.variables}
        values[stuck[0]] = stuck[1]
        for name, kind, (first, *others) in gates:
            f = values[first]
            for g in (values[other] for other in others):
                f = f ^ g if kind == "xor" else f | g if kind == "or" else f & g
            values.setdefault(name, self.tables.true ^ f if kind == "nand" else f)
        return values

    def write_bench(self, path: str, gates: list[Gate], latches: int = 0) -> None:
        """The first variables are latches, which take the values of the last gates."""
        lines = [f"INPUT(v{v})" for v in self.variables[latches:]] + [f"OUTPUT({gates[-1][0]})"]
        lines += [f"v{v} = DFF({gates[-v][0]})" for v in self.variables[:latches]]
        lines += [f"{name} = {kind}({', '.join(operands)})" for name, kind, operands in gates]
        Path(path).write_text("\n".join(lines))

    def check_circuits(self) -> None:
        gates = self.gates(["xor", "xor", "nand", "or"])
        output = gates[-1][0]
        f = self.simulate(gates)[output]
        self.write_bench("f.bench", gates)
        self.run(f"bddbuild f.bench -o built{self.seed}")
        self.expect_stream(f"bddstrm copy built{self.seed}/out/1.bdd", f)
        inputs = {f"v{v}" for v in self.variables}
        for fault, _, chance, *_ in map(str.split, self.report("bddfault f.bench")):
            net, value = fault.split("/")
            if net in inputs:
                faulty = self.simulate(gates, (net, self.tables.true * int(value)))[output]
                self.expect_close(chance, (f ^ faulty).bit_count() / (1 << self.tables.count))
        at = self.random.randrange(len(gates))
        gates[at] = (gates[at][0], "and", gates[at][2])
        self.write_bench("g.bench", gates)
        self.run("bddcec f.bench g.bench", (0,) if self.simulate(gates)[output] == f else (1,))

    def report(self, command: str) -> list[str]:
        return [line for line in self.run(command).splitlines() if not line.startswith("#")]

    def check_reachability(self) -> None:
        gates = self.gates(["xor", "xor", "nand", "or"])
        latches = self.tables.count - 3
        self.write_bench("f.bench", gates, latches)
        values = self.simulate(gates)
        reached = [0]
        for state in reached:
            for row in range(state, 1 << self.tables.count, 1 << latches):
                after = sum((values[gates[-1 - i][0]] >> row & 1) << i for i in range(latches))
                if after not in reached:
                    reached.append(after)
        self.expect(f"states {len(reached)}" in self.report("bddreach f.bench"))

    def check_fault_tree(self) -> None:
        gates = self.gates(["and", "or"])
        text = "<opsa-mef><define-fault-tree name='t'>"
        for name, kind, operands in gates:
            events = "".join(f"<event name='{operand}'/>" for operand in operands)
            text += f"<define-gate name='{name}'><{kind}>{events}</{kind}></define-gate>"
        for v in self.variables:
            text += f"<define-basic-event name='v{v}'><float value='0.5'/></define-basic-event>"
        Path("f.xml").write_text(text + "</define-fault-tree></opsa-mef>")
        f = self.simulate(gates)[gates[-1][0]]
        figures = dict(map(str.split, self.report(f"bddfta --cut-sets --top {gates[-1][0]} f.xml")))
        self.expect_close(figures["probability"], f.bit_count() / (1 << self.tables.count))
        self.expect(int(figures["cut-sets"]) == self.tables.minimal(f).bit_count())

    def check_graphs(self) -> None:
        edges = [sorted(self.random.sample(range(7), 2)) for _ in self.variables]
        Path("f.txt").write_text("from to\n" + "".join(f"{a} {b}\n" for a, b in edges))
        forests = 0
        for row in range(1 << self.tables.count):
            labels, joins = list(range(7)), 0
            for a, b in (edge for at, edge in enumerate(edges) if row >> at & 1):
                joins += labels[a] != labels[b]
                labels = [labels[a] if label == labels[b] else label for label in labels]
            forests |= (joins == row.bit_count()) << row
        lines = self.run(f"bddgraph forests --order input f.txt {self.table()}").splitlines(True)
        unnamed = "".join(line for line in lines if not line.startswith("# name"))
        self.expect(self.tables.of_stream(unnamed) == forests)
        self.expect(int(self.run("bddgraph forests --count f.txt")) == forests.bit_count())


def main() -> None:
    for seed in range(int(sys.argv[1]), int(sys.argv[2]) + 1):
        for check in (name for name in dir(Round) if name.startswith("check_")):
            if all(word in check for word in sys.argv[3:]):
                getattr(Round(seed), check)()


if __name__ == "__main__":
    main()
