#!/usr/bin/env python3
"""Runs an AIGER witness on its circuit, and prints "unsafe N" if it ends in a bad state.

    replay_witness.py CIRCUIT WITNESS

It shares no code with the project. A text circuit must define each gate after its operands.
"""

import sys
from pathlib import Path


class Circuit:
    def __init__(self, path: str) -> None:
        with open(path, "rb") as file:
            kind, *counts = file.readline().split()
            _, inputs, latches, outputs, gates, bad, constraints = [*map(int, counts), 0, 0][:7]
            binary = kind == b"aig"

            def row() -> list[int]:
                return [int(word) for word in file.readline().split()]

            def difference() -> int:
                byte = file.read(1)[0]
                return byte if byte < 128 else byte - 128 + 128 * difference()

            def gate(own: int) -> list[int]:
                left = own - difference()
                return [own, left, left - difference()]

            own = iter(range(2, 2 * (inputs + latches + gates + 1), 2))
            self.inputs = [next(own) if binary else row()[0] for _ in range(inputs)]
            self.latches = [(([next(own)] if binary else []) + row() + [0])[:3]
                            for _ in range(latches)]
            plain = [row()[0] for _ in range(outputs)]
            self.bad = [row()[0] for _ in range(bad)] or plain
            self.constraints = [row()[0] for _ in range(constraints)]
            self.gates = [gate(next(own)) if binary else row() for _ in range(gates)]

    def evaluate(self, state: list[int], inputs: list[int]) -> dict[int, int]:
        values = {0: 0, 1: 1}
        given = zip([latch[0] for latch in self.latches] + self.inputs, state + inputs, strict=True)
        for literal, value in given:
            values[literal], values[literal ^ 1] = value, 1 - value
        for literal, left, right in self.gates:
            value = values[left] & values[right]
            values[literal], values[literal ^ 1] = value, 1 - value
        return values


def main(circuit_path: str, witness_path: str) -> None:
    circuit = Circuit(circuit_path)
    status, failing, start, *steps, end = Path(witness_path).read_text().splitlines()
    assert (status, failing[0], end) == ("1", "b", "."), "this is no witness of a bad state"
    state = [int(bit) for bit in start]
    for (own, _, reset), value in zip(circuit.latches, state, strict=True):
        assert reset in (own, value), "the first state is no reset state"
    for step in steps:
        values = circuit.evaluate(state, [int(bit) for bit in step])
        assert all(values[literal] for literal in circuit.constraints), "a constraint fails"
        state = [values[latch[1]] for latch in circuit.latches]
    assert values[circuit.bad[int(failing[1:])]], "the last step is not bad"
    print(f"unsafe {len(steps) - 1}")


if __name__ == "__main__":
    main(*sys.argv[1:])
