#!/usr/bin/env python3
"""Prints a module of random expressions on signed and unsigned words: SEED COUNT."""

import random
import sys

WORDS = {"a": "[3:0]", "b": "[2:0]", "c": "", "s": "signed [3:0]", "t": "signed [1:0]"}
BINARY = ("+ - * + - * << >> <<< >>> < <= > >= == != === !== & | ^ ~^ && ||").split()
UNARY = "- - + ~ ! & | ^ ~& ~| ~^".split()


def operand(chance: random.Random, depth: int) -> str:
    if depth > 0:
        return f"({expression(chance, depth - 1)})"
    width = chance.randint(1, 6)
    sized = f"{width}'{chance.choice(['', 's'])}d{chance.randrange(2 ** width)}"
    return chance.choice([*WORDS, *WORDS, "s", "t", "s[2:1]", sized, sized])


def expression(chance: random.Random, depth: int) -> str:
    x, y, z = (operand(chance, chance.randint(0, depth)) for _ in range(3))
    first, second = chance.choices(BINARY, k=2)
    return chance.choice([
        f"{x} {first} {y}", f"{x} {first} {y}", f"{x} {first} {y} {second} {z}",
        f"{chance.choice(UNARY)}{x}", f"{x} ? {y} : {z}", f"{{{x} {first} {y}, {z}}}",
        f"${chance.choice(['signed', 'unsigned'])}({x}) {first} {y}",
        f"$signed({x} {first} {chance.randint(0, 9)}) {second} {y}" if depth == 0 else x])


def main() -> None:
    seed, count = map(int, sys.argv[1:])
    chance = random.Random(seed)
    ports = [f"input {kind} {name}" for name, kind in WORDS.items()]
    ports += [f"output [{chance.randint(1, 9)}:0] y{i}" for i in range(count)]
    print(f"module m ({', '.join(ports)});")
    for i in range(count):
        print(f"  assign y{i} = {expression(chance, chance.randint(0, 2))};")
    print("endmodule")


if __name__ == "__main__":
    main()
