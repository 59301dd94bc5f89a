#!/usr/bin/env python3
"""Confirms what bddcec and bddfault say of BENCH files, by plain simulation and with ABC.

    confirm_circuits.py mutations FILE COUNT
    confirm_circuits.py faults FILE [BDDFAULT_OPTION]...
    confirm_circuits.py patterns FILE

It shares no code with the project. It writes to the current folder, and prints a summary.
"""

import json
import operator
import random
import re
import subprocess
import sys
from dataclasses import dataclass, replace
from functools import reduce
from pathlib import Path
from typing import Any

FOLDS = {"AND": operator.and_, "NAND": operator.and_, "OR": operator.or_, "NOR": operator.or_,
         "XOR": operator.xor, "XNOR": operator.xor, "BUFF": operator.or_, "NOT": operator.or_}
INVERTING = {"NAND", "NOR", "XNOR", "NOT"}
MOST_INPUTS_FOR_BRUTE_FORCE = 16

Values = dict[str, int]  # One bit for each pattern.


@dataclass(frozen=True)
class Circuit:
    inputs: list[str]
    outputs: dict[str, str]  # The net behind each port.
    gates: dict[str, tuple[str, list[str]]]  # In the order of evaluation.

    @staticmethod
    def read(path: str) -> "Circuit":
        text = Path(path).read_text()
        gates = re.findall(r"^(\w+) = (\w+)\((.*)\)", text, re.M)
        return Circuit(re.findall(r"^INPUT\((\w+)", text, re.M),
                       {net: net for net in re.findall(r"^OUTPUT\((\w+)", text, re.M)},
                       {net: (kind, fanins.split(", ")) for net, kind, fanins in gates})

    def write(self, path: str) -> None:
        lines = [f"INPUT({net})" for net in self.inputs]
        for port, net in self.outputs.items():
            lines += [f"OUTPUT(out_{port})", f"out_{port} = BUFF({net})"]
        lines += [f"{net} = {kind}({', '.join(ins)})" for net, (kind, ins) in self.gates.items()]
        Path(path).write_text("\n".join(lines) + "\n")

    def simulate(self, inputs: Values) -> list[int]:
        values = dict(inputs)
        for net, (kind, fanins) in self.gates.items():
            value = reduce(FOLDS[kind], (values[fanin] for fanin in fanins))
            values[net] = ~value if kind in INVERTING else value
        return [values[net] for net in self.outputs.values()]

    def mutated(self, rng: random.Random) -> "Circuit":
        """One gate gets another kind, or another fanin."""
        net = rng.choice(list(self.gates))
        kind, fanins = self.gates[net]
        if len(fanins) == 2 and rng.random() < 0.5:
            kind = rng.choice(sorted(FOLDS.keys() - {"BUFF", "NOT", kind}))
        else:
            nearby = self.gates.get(fanins[0], (kind, self.inputs))[1]
            fanins = [rng.choice(nearby), *fanins[1:]]
        return replace(self, gates={**self.gates, net: (kind, fanins)})

    def with_fault(self, fault: dict[str, Any]) -> "Circuit":
        def read(net: str, **place: object) -> str:
            is_stem = "gate" not in fault and "output" not in fault
            hit = net == fault["net"] and (is_stem or place.items() <= fault.items())
            return "stuck" if hit else net

        gates = {"stuck": ("XNOR" if fault["stuck_at"] else "XOR", [self.inputs[0]] * 2)}
        for gate, (kind, fanins) in self.gates.items():
            gates[gate] = (kind, [read(net, gate=gate, pin=i) for i, net in enumerate(fanins, 1)])
        return Circuit(self.inputs, {p: read(n, output=p) for p, n in self.outputs.items()}, gates)


def differences(first: Circuit, second: Circuit, inputs: Values, patterns: int = 1) -> list[int]:
    pairs = zip(first.simulate(inputs), second.simulate(inputs))
    return [(a ^ b) & ((1 << patterns) - 1) for a, b in pairs]


def all_differences(first: Circuit, second: Circuit) -> list[int]:
    patterns = 1 << len(first.inputs)
    tables = {net: ((1 << patterns) - 1) // ((1 << (1 << i)) + 1)
              for i, net in enumerate(first.inputs)}
    return differences(first, second, tables, patterns)


def abc_finds_equal(circuit: Circuit, others: list[Circuit]) -> list[bool]:
    circuit.write("sound.bench")
    for i, other in enumerate(others):
        other.write(f"other{i}.bench")
    script = "".join(f"cec sound.bench other{i}.bench; " for i in range(len(others)))
    said = subprocess.check_output(["berkeley-abc", "-c", script or "quit"], text=True)
    verdicts = re.findall(r"Networks are (equivalent|NOT EQUIVALENT)", said)
    assert len(verdicts) == len(others), said
    return [verdict == "equivalent" for verdict in verdicts]


def confirm_mutations(circuit: Circuit, count: int) -> None:
    rng = random.Random(len(circuit.gates))
    mutants = [circuit.mutated(rng) for _ in range(count)]
    verdicts = abc_finds_equal(circuit, mutants)
    for i, (mutant, equal) in enumerate(zip(mutants, verdicts)):
        run = subprocess.run(["bddcec", "--json", "sound.bench", f"other{i}.bench"],
                             stdout=subprocess.PIPE, check=False)
        assert run.returncode == (0 if equal else 1), f"mutant {i}: status {run.returncode}"
        outputs = json.loads(run.stdout)["outputs"]
        assert equal == all(output["status"] == "equal" for output in outputs)
        for position, output in enumerate(outputs):
            if output["status"] != "equal":
                values = [side.simulate(output["counterexample"])[position] & 1
                          for side in (circuit, mutant)]
                assert values == output["values"] and values[0] != values[1], output
        if len(circuit.inputs) <= MOST_INPUTS_FOR_BRUTE_FORCE:
            counts = [table.bit_count() for table in all_differences(circuit, mutant)]
            assert counts == [int(output["count"]) for output in outputs], f"mutant {i}"
    print(f"{sum(verdicts)} equal, {count - sum(verdicts)} different")


def confirm_faults(path: str, options: list[str]) -> None:
    circuit = Circuit.read(path)
    report = json.loads(subprocess.check_output(["bddfault", "--json", *options, path]))
    redundant = []
    for entry in report["classes"]:
        for fault in entry["faults"]:
            faulty = circuit.with_fault(fault)
            if entry["status"] == "redundant":
                redundant.append(faulty)
            else:
                pattern = dict(zip(report["inputs"], map(int, entry["pattern"])))
                assert any(differences(circuit, faulty, pattern)), fault
            if len(circuit.inputs) <= MOST_INPUTS_FOR_BRUTE_FORCE:
                tests = reduce(operator.or_, all_differences(circuit, faulty))
                assert tests.bit_count() == int(entry["count"]), fault
    assert all(abc_finds_equal(circuit, redundant))
    classes = report["collapsed"]
    print(f"{report['uncollapsed']['total']} faults, {classes['total']} classes, "
          f"{classes['redundant']} redundant")


def confirm_patterns(path: str) -> None:
    """A test set and its first half must detect just the faults that they are said to."""
    circuit = Circuit.read(path)
    subprocess.run(["bddfault", "--no-probability", "--patterns", "all", "-o", "table", path],
                   check=True)
    rows = [row for row in Path("all").read_text().splitlines() if not row.startswith("#")]
    Path("half").write_text("\n".join(rows[:len(rows) // 2]))
    for name, patterns in ("all", rows), ("half", rows[:len(rows) // 2]):
        inputs = {net: int("".join(row[i] for row in patterns), 2)
                  for i, net in enumerate(circuit.inputs)}
        report = json.loads(subprocess.check_output(["bddfault", "--json", "--grade", name, path]))
        for entry in report["classes"]:
            faulty = circuit.with_fault(entry["faults"][-1])
            is_detected = any(differences(circuit, faulty, inputs, len(patterns)))
            assert is_detected == (entry["status"] == "detected"), entry
        assert (report["collapsed"]["missed"] == 0) == (name == "all")
    print(len(rows))


if __name__ == "__main__":
    if sys.argv[1] == "mutations":
        confirm_mutations(Circuit.read(sys.argv[2]), int(sys.argv[3]))
    elif sys.argv[1] == "patterns":
        confirm_patterns(sys.argv[2])
    else:
        confirm_faults(sys.argv[2], sys.argv[3:])
