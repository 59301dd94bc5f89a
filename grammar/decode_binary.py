#!/usr/bin/env python3
"""Prints the text form of the binary stream on standard input.

It follows binary.md as plainly as it can, and checks nothing that the text grammar says.
"""

import sys
import zlib
from collections.abc import Iterator

BLOCK_GROUPS = 256
FIXED_TEXT = {0: " 0", 1: "~0", 2: "(", 3: "~(", 4: ")", 9: ".", 10: "?"}


class Bits:
    """The bits of a stream, with the running checksum of the bytes that they came from."""

    def __init__(self, data: bytes) -> None:
        self.data = data
        self.position = 0
        self.checked = 0
        self.checksum = 0

    def take(self, count: int) -> int:
        if self.position + count > 8 * len(self.data):
            raise ValueError("cut short")
        value = 0
        for place in range(count):
            byte, bit = divmod(self.position + place, 8)
            value |= (self.data[byte] >> bit & 1) << place
        self.position += count
        return value

    def take_leb128(self) -> int:
        byte = self.take(8)
        return byte if byte < 0x80 else byte - 0x80 + (self.take_leb128() << 7)

    def check(self) -> None:
        self.take(-self.position % 8)
        self.checksum = zlib.crc32(self.data[self.checked:self.position // 8], self.checksum)
        if self.take(32) != self.checksum:
            raise ValueError("wrong checksum")
        self.checked = self.position // 8


def codes(bits: Bits) -> Iterator[int]:
    """The caller takes each code's field before it asks for the next code."""
    while True:
        for _ in range(BLOCK_GROUPS):
            yield from [bits.take(4) for _ in range(8)]
        bits.check()


def decode_body(bits: Bits, has_weights: bool) -> str:
    text: list[str] = []
    highest = 0
    for code in codes(bits):
        if code in FIXED_TEXT:
            text.append(FIXED_TEXT[code])
        elif code in (5, 6):
            highest = highest + 1 if code == 5 else bits.take(30)
            text.append(f"):{highest}")
        elif code in (7, 8):
            text.append("()"[code - 7] * bits.take(22))
        elif code == 11:
            text.append(f"[{bits.take(30)}]")
        elif code in (12, 13, 14):
            text.append((" ", "~", "):")[code - 12] + str(bits.take(highest.bit_length())))
        elif has_weights:
            text.append("+-"[bits.take(1)] + str(bits.take(bits.take(7))))
        else:
            raise ValueError(f"unknown code {code}")
        if code in (9, 10):
            break
    bits.check()
    return "".join(text)


def decode(data: bytes) -> bytes:
    bits = Bits(data)
    if bytes(bits.take(8) for _ in range(5)) != b"\x89BDD\x01":
        raise ValueError("not version 1 of the binary form")
    max_id = bits.take_leb128()
    header = bytes(bits.take(8) for _ in range(bits.take_leb128()))
    bits.check()
    body = decode_body(bits, b"# requires numbers\n" in header)
    if bits.position != 8 * len(data):
        raise ValueError("bytes after the end")
    return header + f"{max_id}\n{body}\n".encode()


if __name__ == "__main__":
    try:
        sys.stdout.buffer.write(decode(sys.stdin.buffer.read()))
    except ValueError as fault:
        sys.exit(f"decode_binary.py: {fault}")
