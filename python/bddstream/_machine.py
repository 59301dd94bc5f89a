"""The states of a user's machine as bytes, which is how a sweep stores and compares them."""

import struct
from collections.abc import Callable
from typing import Any, TypeVar

State = TypeVar("State", int, tuple[int, ...], bytes)
_StepOnBytes = Callable[[bytes, int, bool], bytes | bool]


def on_bytes(start: Any, step: Callable[[Any, int, bool], Any]) -> tuple[bytes, _StepOnBytes]:
    """The same machine with states of as many bytes as `start` needs."""
    is_tuple = isinstance(start, tuple)
    size = len(start) if isinstance(start, (bytes, tuple)) else 1
    layout = struct.Struct(f"{size}s" if isinstance(start, bytes) else f"{size}q")

    def pack(state: Any) -> bytes:
        try:
            if not isinstance(start, bytes) or len(state) == size:
                return layout.pack(*state) if is_tuple else layout.pack(state)
        except (struct.error, TypeError):
            pass
        raise ValueError("all the states of a machine are integers of 64 bits, tuples of as many "
                         f"such integers, or bytes of one length; {state!r} does not fit")

    def packed_step(packed: bytes, index: int, value: bool) -> bytes | bool:
        fields = layout.unpack(packed)
        state = step(fields if is_tuple else fields[0], index, value)
        return state if isinstance(state, bool) else pack(state)

    return pack(start), packed_step
