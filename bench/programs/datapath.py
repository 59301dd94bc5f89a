#!/usr/bin/env python3
"""Prints a registered datapath of about GATES gates: datapath.py GATES bench|verilog.

Each stage of 16 bits adds two earlier registers, or inverts one. The formats spell the same
functions in different gates, as a source and its netlist do.
"""

import random
import sys
from collections.abc import Iterator

WIDTH = 16
GATES_IN_STAGE = 8 * WIDTH
Gate = tuple[str, ...]  # The kind, the output and the inputs.


def stage(name: str, x: str, y: str, select: str, is_mapped: bool) -> Iterator[Gate]:
    carry = select
    for i in range(WIDTH):
        a, b, n = f"{x}_{i}", f"{y}_{i}", f"{name}_n{i}"
        yield "xor", n + "p", a, b
        yield "xor", n + "s", n + "p", carry
        first, second = ("nand", "nand") if is_mapped else ("and", "or")
        yield first, n + "g", a, b
        yield first, n + "t", n + "p", carry
        yield second, n + "c", n + "g", n + "t"
        yield first, n + "u", select, n + "s"
        yield ("or" if is_mapped else "nor"), n + "v", select, a
        yield second, n + "d", n + "u", n + "v"
        yield "dff", f"{name}_{i}", n + "d"
        carry = n + "c"


def design(stages: int, is_mapped: bool) -> Iterator[Gate]:
    chance = random.Random(1)
    for k in range(2, stages + 2):
        other = chance.randrange(k - 1)
        yield from stage(f"r{k}", f"r{k - 1}", f"r{other}", f"r{chance.randrange(k)}_0", is_mapped)


def main() -> None:
    stages, form = int(sys.argv[1]) // GATES_IN_STAGE, sys.argv[2]
    inputs = [f"r{k}_{i}" for k in range(2) for i in range(WIDTH)]
    outputs = [f"r{stages + 1}_{i}" for i in range(WIDTH)]
    if form == "bench":
        print(f"INPUT({', '.join(inputs)})\nOUTPUT({', '.join(outputs)})")
        for kind, net, *operands in design(stages, False):
            print(f"{net} = {kind}({', '.join(operands)})")
        return
    print(f"module datapath (input clock, {', '.join(inputs)}, output {', '.join(outputs)});")
    for number, (kind, net, *operands) in enumerate(design(stages, True)):
        pins = ", ".join(f".{pin}({wire})" for pin, wire in zip("AB", operands))
        if kind == "dff":
            print(f"  \\$_DFF_P_ u{number} (.C(clock), .D({operands[0]}), .Q({net}));")
        else:
            print(f"  wire {net};\n  \\$_{kind.upper()}_ u{number} ({pins}, .Y({net}));")
    print("endmodule")


if __name__ == "__main__":
    main()
