"""Graphillion's file format, to and from Python's file objects.

A file names elements only by their places in the universe. Where that order was chosen here, and
so is not Graphillion's, a line after the family's full stop identifies it. Without that, a file of
another order would load as a wrong family.
"""

import io
import os
import tempfile
from typing import IO, Any

from .. import _native
from ._universe import Universe

_MARK = "# order "


def _is_text(file: IO[Any]) -> bool:
    return isinstance(file, io.TextIOBase) or "b" not in str(getattr(file, "mode", "b"))


def dump(universe: Universe, family: _native.Family, file: IO[Any]) -> None:
    is_text = _is_text(file)
    with tempfile.TemporaryDirectory(dir=universe.limits.tmpdir) as folder:
        path = os.path.join(folder, "family")
        family.dump(os.fsencode(path))
        if universe.is_reordered and family.node_count() > 0:
            with open(path, "a") as written:
                print(_MARK + universe.fingerprint(), file=written)
        with open(path, "r" if is_text else "rb") as written:
            while block := written.read(1 << 16):
                file.write(block)


def _next_line(file: IO[Any]) -> bytes:
    line = file.readline()
    return line.encode() if isinstance(line, str) else bytes(line)


def load(universe: Universe, file: IO[Any], checks_order: bool = True) -> _native.Family:
    """Reads one family, and leaves the file at the next."""
    with tempfile.TemporaryDirectory(dir=universe.limits.tmpdir) as folder:
        path = os.path.join(folder, "family")
        with open(path, "wb") as copy:
            while line := _next_line(file):
                copy.write(b"\n" if line.startswith(_MARK.encode()) else line)
                if line.strip() == b".":
                    break
        try:
            family = _native.load_family(universe.session, os.fsencode(path))
        except _native.Error as error:
            name = getattr(file, "name", "the text")
            raise _native.Error(str(error).replace(path, str(name))) from None
    if checks_order and universe.is_reordered and family.node_count() > 0:
        if _next_line(file).strip() != (_MARK + universe.fingerprint()).encode():
            raise ValueError("the file may have another order of edges than this universe: pass "
                             "the universe() that it was dumped under to set_universe, with "
                             "traversal='as-is'")
    return family
