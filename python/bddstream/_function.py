"""Boolean functions as values."""

from __future__ import annotations

import shutil
from collections.abc import Iterable
from typing import TYPE_CHECKING

from . import _drawing
from ._native import Node
from ._solutions import Assignment

if TYPE_CHECKING:
    from .autoref import BDD

_LARGEST_PICTURE = 200


class Function:
    """A Boolean function of one BDD, which it keeps alive. It is immutable, and can be hashed.

    `~`, `&`, `|` and `^` are the connectives. `==` tells whether two are the same function, and
    `<=` whether the first implies the second.
    """

    __slots__ = ("bdd", "_node", "_support", "_count", "__weakref__")

    def __init__(self, node: Node, bdd: BDD) -> None:
        self.bdd = bdd
        self._node = node
        self._support: list[int] | None = None
        self._count: int | None = None

    def __invert__(self) -> Function:
        return Function(self._node.negate(), self.bdd)

    def __and__(self, other: Function) -> Function:
        if not isinstance(other, Function):
            return NotImplemented
        return Function(self._node.conjoin(other._node), self.bdd)

    def __or__(self, other: Function) -> Function:
        if not isinstance(other, Function):
            return NotImplemented
        return Function(self._node.disjoin(other._node), self.bdd)

    def __xor__(self, other: Function) -> Function:
        if not isinstance(other, Function):
            return NotImplemented
        return Function(self._node.differ(other._node), self.bdd)

    def implies(self, other: Function) -> Function:
        """The function `self => other`."""
        return ~self | other

    def equiv(self, other: Function) -> Function:
        """The function `self <=> other`."""
        return ~self ^ other

    def __eq__(self, other: object) -> bool:
        if not isinstance(other, Function):
            return NotImplemented
        return self.bdd is other.bdd and self._node.equals(other._node)

    def __le__(self, other: Function) -> bool:
        return self.implies(other)._node.is_true()

    def __lt__(self, other: Function) -> bool:
        return self <= other and self != other

    def __hash__(self) -> int:
        return self._node.hash()

    def __bool__(self) -> bool:
        """Always true, as in `dd`: compare with `bdd.false` to ask for a solution."""
        return True

    def __len__(self) -> int:
        """The nodes of its diagram, with the one terminal."""
        return self._node.size() + 1

    def __int__(self) -> int:
        """A number that equal functions share, and that is negative if `negated`."""
        negated = self.negated
        regular = ~self if negated else self
        number = 1 if self.var is None else 2 + regular._node.hash()
        self.bdd._remember(number, regular)
        return -number if negated else number

    def __str__(self) -> str:
        """`@N`, which stands for this function in `add_expr`."""
        return f"@{int(self)}"

    def __repr__(self) -> str:
        if self.var is None:
            return f"<bddstream.Function {self.to_expr()}>"
        return f"<bddstream.Function with {self.var!r} on top>"

    def __copy__(self) -> Function:
        return self

    def __deepcopy__(self, memo: object) -> Function:
        return self

    def _repr_svg_(self) -> str | None:
        """What a notebook shows, if the function is small and Graphviz is installed."""
        if len(self) > _LARGEST_PICTURE or shutil.which("dot") is None:
            return None
        return _drawing.draw(self.bdd._session, [(b"f", self._node)], "svg").decode()

    @property
    def dag_size(self) -> int:
        """The same as `len`."""
        return len(self)

    @property
    def var(self) -> str | None:
        """The top variable, or None for a constant."""
        top = self._node.top()
        return None if top is None else self.bdd._variables.names[top]

    @property
    def level(self) -> int:
        """The level of the top variable, from 0. That of a constant is the number of variables."""
        levels, name = self.bdd.vars, self.var
        return len(levels) if name is None else levels[name]

    @property
    def negated(self) -> bool:
        """Whether this is the complement of the node that `low` and `high` are the children of."""
        return not self._node.holds_at_ones()

    @property
    def low(self) -> Function | None:
        """The node's child where `var` is false, or None for a constant. See `negated`."""
        return None if self.var is None else Function(self._regular().low(), self.bdd)

    @property
    def high(self) -> Function | None:
        """The node's child where `var` is true, which is never negated; None for a constant."""
        return None if self.var is None else Function(self._regular().high(), self.bdd)

    def _regular(self) -> Node:
        return self._node.negate() if self.negated else self._node

    @property
    def support(self) -> set[str]:
        """The variables that it depends on."""
        names = self.bdd._variables.names
        return {names[var] for var in self._variables()}

    def _variables(self) -> list[int]:
        if self._support is None:
            self._support = self._node.support()
        return self._support

    def count(self, nvars: int | None = None) -> int:
        """The exact number of solutions over `nvars` variables, by default those of the support."""
        used = len(self._variables())
        if nvars is not None and nvars < used:
            raise ValueError(f"the function depends on {used} variables, not on {nvars}")
        if self._count is None:
            digits, declared = self._node.count()
            self._count = int(digits, 16) >> (declared - used)
        return self._count if nvars is None else self._count << (nvars - used)

    def let(self, **definitions: bool | str | Function) -> Function:
        """See `BDD.let`."""
        return self.bdd.let(definitions, self)

    def exist(self, *variables: str) -> Function:
        """See `BDD.exist`."""
        return self.bdd.exist(variables, self)

    def forall(self, *variables: str) -> Function:
        """See `BDD.forall`."""
        return self.bdd.forall(variables, self)

    def pick(self, care_vars: Iterable[str] | None = None) -> Assignment | None:
        """See `BDD.pick`."""
        return self.bdd.pick(self, care_vars)

    def to_expr(self) -> str:
        """See `BDD.to_expr`."""
        return self.bdd.to_expr(self)
