"""The names of a manager's variables, their numbers and their levels."""

from __future__ import annotations

import operator
from collections.abc import Iterable, Iterator, Mapping

from ._native import Node, Session


def encode(name: str) -> bytes:
    return name.encode(errors="surrogateescape")


def decode(name: bytes) -> str:
    return name.decode(errors="surrogateescape")


def _check_name(name: str) -> None:
    if not isinstance(name, str) or not name:
        raise ValueError(f"the name of a variable is a string that is not empty, not {name!r}")


class VariableSet(frozenset[str]):
    """A set of names from `BDD.variable_set`. Its BDD need not look them up again."""

    _owner: object = None
    _numbers: list[int]


class Renaming(Mapping[str, str]):
    """New names for variables, from `BDD.renaming`. Its BDD need not look them up again."""

    def __init__(self, new_names: Mapping[str, str], variables: Variables) -> None:
        self._new_names = dict(new_names)
        self._numbers = variables.renaming(self._new_names)
        self._owner = variables.identity

    def __getitem__(self, name: str) -> str:
        return self._new_names[name]

    def __iter__(self) -> Iterator[str]:
        return iter(self._new_names)

    def __len__(self) -> int:
        return len(self._new_names)

    def __repr__(self) -> str:
        return f"<bddstream.Renaming {self._new_names}>"


class Variables:
    """A copy of what the session knows, to spare a call for each name.

    As in `dd`, variables may be given their levels in any order, so some levels can be unused for a
    while. The session has no such gaps: it holds the variables sorted by level.
    """

    def __init__(self, session: Session) -> None:
        self._session = session
        self._numbers: dict[str, int] = {}
        self._levels: dict[str, int] = {}  # The keys stay in the order of declaration.
        self._by_level: dict[int, str] = {}
        self._used_levels: list[int] = []  # Ascending.
        self.names: list[str] = []
        self.reordering = False
        self.identity = object()  # Sets and renamings hold this, and so keep no functions alive.
        true = session.cube({})
        self._constants = (true.negate(), true)

    def next_level(self) -> int:
        """The level below all that are in use."""
        return self._used_levels[-1] + 1 if self._used_levels else 0

    def declare(self, name: str) -> None:
        _check_name(name)
        if name in self._numbers:
            return
        if self._session.declare(encode(name)) == len(self.names):
            self._add(name)
        else:
            self.refresh()

    def declare_at(self, levels: Mapping[str, int]) -> None:
        """Declares the new variables at these levels. The others must be there already."""
        known = self.levels()
        new: dict[int, str] = {}
        for name, level in levels.items():
            _check_name(name)
            if name in known:
                if known[name] != level:
                    raise ValueError(f"{name!r} is at level {known[name]}, not at {level}")
            elif operator.index(level) < 0:
                raise ValueError(f"levels count from 0, so {name!r} cannot be at {level}")
            elif level in self._by_level or new.setdefault(level, name) != name:
                raise ValueError(f"{name!r} cannot be at level {level}, which is taken")
        if list(new) == list(range(self.next_level(), self.next_level() + len(new))):
            for name in new.values():
                self.declare(name)
            return
        placed = {**known, **levels}
        for name in new.values():
            self.declare(name)
        self.set_levels(placed)

    def set_levels(self, levels: Mapping[str, int]) -> None:
        """Moves all the variables."""
        self._session.set_order(self.numbers(sorted(levels, key=levels.__getitem__)))
        self._used_levels = sorted(levels.values())
        self.refresh()

    def refresh(self) -> None:
        """Takes in what a file has declared, and any new order."""
        for name in self._session.names()[len(self.names):]:
            self._add(decode(name))
        self._read_order()

    def _add(self, name: str) -> None:
        level = self.next_level()
        self._levels[name], self._by_level[level] = level, name
        self._used_levels.append(level)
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
        if type(names) is VariableSet and names._owner is self.identity:
            return names._numbers
        return [self.number(name) for name in names]

    def set_of(self, names: Iterable[str]) -> VariableSet:
        made = VariableSet(names)
        made._numbers, made._owner = sorted(self.numbers(made)), self.identity
        return made

    def renaming(self, new_names: Mapping[str, str]) -> list[int]:
        """What `Node.rename` takes: for each number, the number that replaces it."""
        if type(new_names) is Renaming and new_names._owner is self.identity:
            return new_names._numbers
        moved = {self.number(old): self.number(new) for old, new in new_names.items()}
        return [moved.get(var, var) for var in range(max(moved, default=-1) + 1)]

    def node(self, name: str) -> Node:
        return self._session.variable(self.number(name))

    def constant(self, value: bool) -> Node:
        return self._constants[value]

    def levels(self) -> dict[str, int]:
        """Always the same dict, brought up to date."""
        if self.reordering:
            self._read_order()
        return self._levels

    def at_level(self, level: int) -> str | None:
        self.levels()
        return self._by_level.get(level)

    def _read_order(self) -> None:
        order = (self.names[var] for var in self._session.order())
        self._by_level = dict(zip(self._used_levels, order))
        self._levels.update((name, level) for level, name in self._by_level.items())
