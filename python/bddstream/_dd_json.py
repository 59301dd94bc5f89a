"""The JSON files of the package `dd`.

A file is one object. "level_of_var" gives each variable's level, and "roots" is a list or an object
of references. Every other member is a node, "ID": [LEVEL, LOW, HIGH]. A reference is a node's ID,
negative for its complement, or a constant: "T" or 1, "F" or -1.
"""

import json
import os
from collections.abc import Sequence
from typing import Any

from ._native import Error, Node, Session
from ._variables import Variables

Path = str | os.PathLike[str]
_Row = tuple[int, int, int]


def is_json(filename: Path) -> bool:
    return os.fspath(filename).lower().endswith(".json")


def dump(session: Session, variables: Variables, filename: Path, roots: Sequence[Node],
         keys: Sequence[str] | None) -> None:
    session.dump_json(os.fsencode(filename), [json.dumps(name) for name in variables.names], roots,
                      None if keys is None else [json.dumps(str(key)) for key in keys])


def load(session: Session, variables: Variables,
         filename: Path) -> tuple[list[Node], list[str] | None]:
    """The roots, and their keys if they have any. A file with a mistake declares nothing."""
    with open(filename, "rb") as file:
        try:
            document = _Document(json.load(file))
        except (ValueError, RecursionError) as cause:
            raise Error(f"{os.fspath(filename)}: {cause}") from None
    new = (name for name in document.order if name not in variables)
    places = {name: level for level, name in enumerate(new, variables.next_level())}
    variables.declare_at({name: places[name] for name in document.levels if name in places})
    try:
        roots = session.build(variables.numbers(document.order), document.rows, document.roots)
    finally:
        variables.refresh()
    return roots, document.keys


class _Document:
    """A file's nodes as `Session.build` takes them: children first, numbered from 2."""

    def __init__(self, members: Any) -> None:
        if not isinstance(members, dict) or not {"level_of_var", "roots"} <= members.keys():
            raise ValueError('a JSON file of dd is an object with "level_of_var" and "roots"')
        self.levels: dict[str, int] = _checked_levels(members.pop("level_of_var"))
        self.order = sorted(self.levels, key=self.levels.__getitem__)
        roots = members.pop("roots")
        if not isinstance(roots, (list, dict)):
            raise ValueError('"roots" is neither a list nor an object')
        self.rows: list[_Row] = []
        self._numbers = {"1": 1}
        self._add_nodes(members)
        self.keys = list(roots) if isinstance(roots, dict) else None
        self.roots = [self._reference(root, '"roots"')
                      for root in (roots.values() if isinstance(roots, dict) else roots)]

    def _add_nodes(self, nodes: dict[str, Any]) -> None:
        positions = {self.levels[name]: position for position, name in enumerate(self.order)}
        by_position: list[list[str]] = [[] for _ in self.order]
        for key, node in nodes.items():
            if not (key.isdecimal() and key != "1" and isinstance(node, list) and len(node) == 3):
                raise ValueError(f'"{key}" is not a node, such as "2": [LEVEL, LOW, HIGH]')
            if type(node[0]) is not int or node[0] not in positions:
                raise ValueError(f"node {key} is at level {node[0]!r}, which no variable has")
            by_position[positions[node[0]]].append(key)
        # A level gets its numbers only once it is read, so children must be on deeper levels.
        for position, keys in reversed(list(enumerate(by_position))):
            first = len(self.rows) + 2
            for key in keys:
                low, high = (self._reference(child, f"node {key}") for child in nodes[key][1:])
                self.rows.append((position, low, high))
            self._numbers.update((key, number) for number, key in enumerate(keys, first))

    def _reference(self, value: Any, owner: str) -> int:
        if value in ("T", "F"):
            return 1 if value == "T" else -1
        text = str(value)
        if (number := self._numbers.get(text.removeprefix("-"))) is None:
            raise ValueError(f"{owner} refers to {value!r}, which is not a node below it")
        return -number if text.startswith("-") else number


def _checked_levels(levels: Any) -> dict[str, int]:
    if not (isinstance(levels, dict) and all(type(level) is int for level in levels.values())
            and "" not in levels and len(set(levels.values())) == len(levels)):
        raise ValueError('"level_of_var" must give each variable a name and a different level')
    return levels
