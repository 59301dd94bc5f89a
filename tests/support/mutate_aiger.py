#!/usr/bin/env python3
"""Checks bddcec --quick on one-gate mutations of a real design, against ABC and by simulation.

    mutate_aiger.py ORIGINAL OPTIMISED COUNT

Both are combinational binary AIGER files, equal by position. It shares no code with the project.
It writes to the current folder, and prints a summary.
"""

import json
import random
import resource
import subprocess
import sys
from dataclasses import dataclass, replace
from pathlib import Path


@dataclass(frozen=True)
class Graph:
    inputs: int
    outputs: list[int]
    gates: list[tuple[int, int]]

    @staticmethod
    def read(path: str) -> "Graph":
        with open(path, "rb") as file:
            inputs, _, outputs, gates = map(int, file.readline().split()[2:6])
            graph = Graph(inputs, [int(file.readline()) for _ in range(outputs)], [])

            def number() -> int:
                byte = file.read(1)[0]
                return byte if byte < 128 else byte - 128 + 128 * number()

            for gate in range(inputs + 1, inputs + gates + 1):
                left = 2 * gate - number()
                graph.gates.append((left, left - number()))
        return graph

    def write(self, path: str) -> None:
        def number(n: int) -> bytes:
            return bytes([n]) if n < 128 else bytes([128 + n % 128]) + number(n // 128)

        sizes = self.inputs + len(self.gates), self.inputs, 0, len(self.outputs), len(self.gates)
        lines = ["aig " + " ".join(map(str, sizes)), *map(str, self.outputs), ""]
        body = b"".join(number(2 * gate - max(pair)) + number(max(pair) - min(pair))
                        for gate, pair in enumerate(self.gates, self.inputs + 1))
        Path(path).write_bytes("\n".join(lines).encode() + body)

    def mutated(self, rng: random.Random) -> "Graph":
        """One fanin of one gate is complemented, or tied to true."""
        gates = list(self.gates)
        victim = rng.randrange(len(gates))
        changed, kept = rng.sample(gates[victim], 2)
        gates[victim] = (rng.choice([changed ^ 1, 1]), kept)
        return replace(self, gates=gates)

    def simulate(self, inputs: list[int]) -> list[int]:
        values = [0, *inputs]
        for a, b in self.gates:
            values.append((values[a // 2] ^ a % 2) & (values[b // 2] ^ b % 2))
        return [values[output // 2] ^ output % 2 for output in self.outputs]


def compare(path: str, jobs: int) -> tuple[bytes, float]:
    """The report, and the processor's seconds."""
    before = resource.getrusage(resource.RUSAGE_CHILDREN)
    options = ["--quick", "--json", "--by-position", f"-j{jobs}"]
    run = subprocess.run(["bddcec", *options, path, "mutant.aig"], capture_output=True)
    after = resource.getrusage(resource.RUSAGE_CHILDREN)
    assert run.returncode in (0, 1), run.stderr
    return run.stdout, after.ru_utime + after.ru_stime - before.ru_utime - before.ru_stime


def main(original_path: str, optimised_path: str, count: int) -> None:
    original, optimised = Graph.read(original_path), Graph.read(optimised_path)
    rng = random.Random(len(original.gates))
    times = []
    for _ in range(count):
        mutant = optimised.mutated(rng)
        mutant.write("mutant.aig")
        text, seconds = compare(original_path, 1)
        assert text == compare(original_path, 2)[0], "the report depends on -j"
        report = json.loads(text)
        said = subprocess.check_output(["berkeley-abc", "-q", f"&cec {original_path} mutant.aig"])
        assert (b"NOT EQUIVALENT" in said) == (report["verdict"] == "different"), said
        for output in report["outputs"]:
            if output["status"] == "different":
                example = output["counterexample"]
                loose = [value if name in output["deciding"] else rng.randrange(2)
                         for name, value in example.items()]
                for inputs in list(example.values()), loose:
                    place = int(output["partner"][1:])
                    values = [side.simulate(inputs)[place] for side in (original, mutant)]
                    assert values == output["values"], output
                times.append(seconds)
    print(f"{len(times)} of {count} different, in at most {max(times, default=0):.2f} s")


if __name__ == "__main__":
    main(sys.argv[1], sys.argv[2], int(sys.argv[3]))
