"""Functions from assignments to exact numbers."""

from __future__ import annotations

import os
from collections.abc import Callable, Iterable, Mapping, Sequence
from decimal import Decimal
from fractions import Fraction
from numbers import Real

from . import _solutions
from ._native import NumberNode
from ._solutions import Weights
from .autoref import BDD, Function, Path

Constant = int | float | Fraction | Decimal
Exact = int | Fraction

_RELATIONS = ("<", "<=", "==", "!=", ">=", ">")


def _text(value: Constant) -> str:
    exact = Fraction(value) if isinstance(value, Decimal) else _solutions.exact(value)
    return f"{exact.numerator:x}/{exact.denominator:x}"


def _fraction(text: str) -> Fraction:
    numerator, _, denominator = text.partition("/")
    return Fraction(int(numerator, 16), int(denominator or "1", 16))


def _plain(value: Fraction) -> Exact:
    return value.numerator if value.denominator == 1 else value


class Number:
    """A function from the assignments of one BDD's variables to exact numbers. It is immutable.

    `Number(u)` is 1 where the Function `u` is true and 0 elsewhere, and `Number(3, bdd)` is a
    constant. `+`, `-`, `*` and `abs` take Numbers, Functions and constants. `<`, `<=`, `>=` and `>`
    give the Function that is true where they hold, and so do `eq` and `ne`. `==` tells whether two
    Numbers are the same function. A float counts as the decimal that it prints as.
    """

    __slots__ = ("bdd", "_node", "__weakref__")
    bdd: BDD
    _node: NumberNode

    def __init__(self, value: Function | Constant, bdd: BDD | None = None) -> None:
        if isinstance(value, Function):
            self.bdd, term = value.bdd, (_text(1), (value.bdd if bdd is None else bdd)._own(value))
        elif bdd is None:
            raise TypeError("a constant needs its BDD, as in Number(3, bdd)")
        else:
            self.bdd, term = bdd, (_text(value), bdd.true._node)
        self._node = NumberNode.weighted(self.bdd._session, [term])

    @staticmethod
    def _of(node: NumberNode, bdd: BDD) -> Number:
        number = object.__new__(Number)
        number.bdd, number._node = bdd, node
        return number

    @staticmethod
    def linear(bdd: BDD, weights: Mapping[str | Function, Constant]) -> Number:
        """The sum of the weights of the variables, or Functions, that are true."""
        return Number._weighted(bdd, weights.items())

    @staticmethod
    def word(bdd: BDD, bits: Sequence[str | Function], signed: bool = False) -> Number:
        """A binary number, lowest bit first. If it is signed, it is in two's complement."""
        top = len(bits) - 1 if signed else None
        return Number._weighted(bdd, ((bit, -2**place if place == top else 2**place)
                                      for place, bit in enumerate(bits)))

    @staticmethod
    def _weighted(bdd: BDD, terms: Iterable[tuple[str | Function, Constant]]) -> Number:
        nodes = [(_text(weight), bdd._own(bdd.var(term) if isinstance(term, str) else term))
                 for term, weight in terms]
        return Number._of(NumberNode.weighted(bdd._session, nodes), bdd)

    @staticmethod
    def ite(condition: Function, then: Operand, otherwise: Operand) -> Number:
        """The value of `then` where the condition holds, and elsewhere that of `otherwise`."""
        bdd = condition.bdd
        node = _node_of(otherwise, bdd).unless(condition._node, _node_of(then, bdd))
        return Number._of(node, bdd)

    @staticmethod
    def read(bdd: BDD, filename: Path) -> Number:
        """Reads a stream of either kind. Variables are matched and declared as in `BDD.read`."""
        try:
            return Number._of(NumberNode.read(bdd._session, os.fsencode(filename)), bdd)
        finally:
            bdd._variables.refresh()

    def write(self, filename: Path, binary: bool = False) -> None:
        """Writes a number stream over all the variables, by name."""
        self._node.write(os.fsencode(filename), binary)

    # Arithmetic

    def _combine(self, operation: Callable[[NumberNode, NumberNode], NumberNode], a: Operand,
                 b: Operand) -> Number:
        return Number._of(operation(_node_of(a, self.bdd), _node_of(b, self.bdd)), self.bdd)

    def __add__(self, other: Operand) -> Number:
        return self._combine(NumberNode.add, self, other)

    def __sub__(self, other: Operand) -> Number:
        return self._combine(NumberNode.subtract, self, other)

    def __rsub__(self, other: Operand) -> Number:
        return self._combine(NumberNode.subtract, other, self)

    def __mul__(self, other: Operand) -> Number:
        return self._combine(NumberNode.multiply, self, other)

    __radd__ = __add__
    __rmul__ = __mul__

    def __truediv__(self, divisor: Constant) -> Number:
        return self * (1 / _fraction(_text(divisor)))

    def __neg__(self) -> Number:
        return self * -1

    def __abs__(self) -> Number:
        return Number._of(self._node.absolute(), self.bdd)

    def minimum(self, other: Operand) -> Number:
        """The lesser of the two values, at each assignment."""
        return self._combine(NumberNode.minimum, self, other)

    def maximum(self, other: Operand) -> Number:
        """The greater of the two values, at each assignment."""
        return self._combine(NumberNode.maximum, self, other)

    # Comparisons

    def _where(self, relation: str, other: Operand) -> Function:
        node = self._node.compare(_RELATIONS.index(relation), _node_of(other, self.bdd))
        return Function(node, self.bdd)

    def __lt__(self, other: Operand) -> Function:
        return self._where("<", other)

    def __le__(self, other: Operand) -> Function:
        return self._where("<=", other)

    def __ge__(self, other: Operand) -> Function:
        return self._where(">=", other)

    def __gt__(self, other: Operand) -> Function:
        return self._where(">", other)

    def eq(self, other: Operand) -> Function:
        """True where the two values are equal."""
        return self._where("==", other)

    def ne(self, other: Operand) -> Function:
        """True where the two values differ."""
        return self._where("!=", other)

    def __eq__(self, other: object) -> bool:
        if isinstance(other, Number):
            return self.bdd is other.bdd and self._node.equals(other._node)
        if isinstance(other, (Real, Decimal, Function)):
            raise TypeError("== compares two Numbers as wholes; eq() tells where values are equal")
        return NotImplemented

    def __hash__(self) -> int:
        return hash(self._node.bounds())

    def __bool__(self) -> bool:
        raise TypeError("a Number has no truth value")

    # Variables

    def let(self, **definitions: bool | str) -> Number:
        """Gives variables values, and puts others in the place of those that get a name."""
        variables = self.bdd._variables
        names = {name: to for name, to in definitions.items() if isinstance(to, str)}
        values = {name: to for name, to in definitions.items() if not isinstance(to, str)}
        node = self._node.restrict(self._by_number(values))
        return Number._of(node.rename(variables.renaming(names)) if names else node, self.bdd)

    def _by_number(self, values: Mapping[str, bool]) -> dict[int, bool]:
        for name, value in values.items():
            if value not in (False, True):
                raise ValueError(f"the value of {name!r} is {value!r}, and must be true or false")
        return {self.bdd._variables.number(name): bool(value) for name, value in values.items()}

    def sum_over(self, *variables: str) -> Number:
        """The sum of the values over all assignments to these variables."""
        return Number._of(self._node.sum_over(self.bdd._variables.numbers(variables)), self.bdd)

    def min_over(self, *variables: str) -> Number:
        """The least value over all assignments to these variables."""
        return Number._of(self._node.min_over(self.bdd._variables.numbers(variables)), self.bdd)

    def max_over(self, *variables: str) -> Number:
        """The greatest value over all assignments to these variables."""
        return Number._of(self._node.max_over(self.bdd._variables.numbers(variables)), self.bdd)

    # Questions

    @property
    def support(self) -> set[str]:
        """The variables that it depends on."""
        return {self.bdd._variables.names[var] for var in self._node.support()}

    @property
    def least(self) -> Exact:
        return _plain(_fraction(self._node.bounds()[0]))

    @property
    def greatest(self) -> Exact:
        return _plain(_fraction(self._node.bounds()[1]))

    def __len__(self) -> int:
        """Its nodes, with the one terminal."""
        return self._node.size() + 1

    def __repr__(self) -> str:
        return f"<bddstream.Number from {self.least} to {self.greatest}>"

    def evaluate(self, assignment: Mapping[str, bool]) -> Exact:
        """The value at an assignment, which must have all the variables of the support."""
        if missing := self.support - set(assignment):
            raise ValueError(f"{min(missing)!r} has no value")
        values = self._by_number(assignment)
        row = [values.get(var, False) for var in range(len(self.bdd._variables.names))]
        return _plain(_fraction(self._node.evaluate(row)))

    def _assignments(self, nvars: int | None) -> int:
        used = len(self._node.support())
        if nvars is not None and nvars < used:
            raise ValueError(f"the number depends on {used} variables, not on {nvars}")
        return 1 << (used if nvars is None else nvars)

    def sum(self, nvars: int | None = None) -> Exact:
        """The sum of the values over `nvars` variables, by default those of the support."""
        return _plain(Fraction(self.expectation() * self._assignments(nvars)))

    def expectation(self, probabilities: Weights | None = None) -> Exact:
        """The mean value, where each variable is true with its probability, or else with a half."""
        weights = _solutions.weights_by_number(probabilities or {}, self.bdd._variables)
        total, declared = self._node.sum(weights)
        return _plain(_fraction(total) / (1 << (declared - len(weights))))

    def histogram(self, nvars: int | None = None) -> dict[Exact, int]:
        """Each value, ascending, and how many assignments have it. `nvars` is as in `sum`."""
        assignments = self._assignments(nvars)
        rows, declared = self._node.histogram({})
        return {_plain(_fraction(value)): int(count, 16) * assignments >> declared
                for value, count in rows}


Operand = Number | Function | Constant


def _node_of(operand: Operand, bdd: BDD) -> NumberNode:
    if not isinstance(operand, (Number, Function, Real, Decimal)):
        kind = type(operand).__name__
        raise TypeError(f"expected a Number, a Function or a constant, not {kind}")
    return (operand if isinstance(operand, Number) else Number(operand, bdd))._node
