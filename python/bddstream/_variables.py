"""The names of a manager's variables, their numbers and their levels."""

from collections.abc import Iterable, Mapping

from ._native import Node, Session


def encode(name: str) -> bytes:
    return name.encode(errors="surrogateescape")


def decode(name: bytes) -> str:
    return name.decode(errors="surrogateescape")


class Variables:
    """A copy of what the session knows, to spare a call for each name."""

    def __init__(self, session: Session) -> None:
        self._session = session
        self._numbers: dict[str, int] = {}
        self._levels: dict[str, int] | None = {}
        self.names: list[str] = []
        self.reordering = False

    def declare(self, name: str) -> None:
        if not isinstance(name, str) or not name:
            raise ValueError(f"the name of a variable is a string that is not empty, not {name!r}")
        if name in self._numbers:
            return
        if self._session.declare(encode(name)) == len(self.names):
            self._add(name)
        else:
            self.refresh()

    def refresh(self) -> None:
        """Takes in what a file has declared, and any new order."""
        for name in self._session.names()[len(self.names):]:
            self._add(decode(name))
        self._levels = None

    def _add(self, name: str) -> None:
        if self._levels is not None:
            self._levels[name] = len(self.names)
        self._numbers[name] = len(self.names)
        self.names.append(name)

    def __contains__(self, name: str) -> bool:
        return name in self._numbers

    def number(self, name: str) -> int:
        try:
            return self._numbers[name]
        except KeyError:
            raise ValueError(f"the variable {name!r} is not declared") from None

    def numbers(self, names: Iterable[str]) -> list[int]:
        return [self.number(name) for name in names]

    def renaming(self, new_names: Mapping[str, str]) -> list[int]:
        """What `Node.rename` takes: for each number, the number that replaces it."""
        moved = {self.number(old): self.number(new) for old, new in new_names.items()}
        return [moved.get(var, var) for var in range(max(moved) + 1)]

    def node(self, name: str) -> Node:
        return self._session.variable(self.number(name))

    def constant(self, value: bool) -> Node:
        true = self._session.cube({})
        return true if value else true.negate()

    def levels(self) -> dict[str, int]:
        """From the top down."""
        if self._levels is None or self.reordering:
            self._levels = {self.names[v]: level for level, v in enumerate(self._session.order())}
        return self._levels
