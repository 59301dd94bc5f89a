"""What `GraphSet` and `setset` have in common: the methods of a `set`, and the family algebra."""

from __future__ import annotations

import functools
import io
import os
import random
from collections.abc import Callable, Iterable, Iterator, Mapping, Sequence
from typing import IO, Any, ClassVar, TypeVar

from .. import _native
from .._native import Family
from . import _files
from ._universe import Element, Limits, Universe

S = TypeVar("S", bound="Sets")

_REPR_WIDTH = 80
_LARGEST_BATCH = 256


class Sets:
    """A mutable holder of an immutable family, and the universe that it was made under."""

    _current: ClassVar[Universe | None] = None
    _universe_type: ClassVar[Callable[[Sequence[Any], Limits], Universe]] = Universe
    _universe: Universe
    _family: Family

    def __init__(self, members: Any = None) -> None:
        """Takes a list of members, another object of this class, or a dict whose `include` and
        `exclude` list the elements that every member has and lacks. So `{}` gives all sets."""
        if isinstance(members, type(self)):
            self._universe, self._family = members._universe, members._family
            return
        universe = self._universe = self._current_universe()
        if not isinstance(members, Mapping):
            members = () if members is None else members
            self._family = universe.family(self._elements_of(one) for one in members)
            return
        for key in members.keys() - {"include", "exclude"}:
            raise ValueError(f"the keys are 'include' and 'exclude', not {key!r}")
        needed, barred = ({universe.variable(element) for element in members.get(key, ())}
                          for key in ("include", "exclude"))
        allowed = [var for var in range(len(universe.elements)) if var not in barred]
        one = functools.partial(_native.family, universe.session)
        self._family = one([]).invert().subsets(one([allowed])).supersets(one([list(needed)]))

    # What the two classes do differently.

    def _elements_of(self, member: Any) -> Iterable[Element]:
        raise NotImplementedError

    def _member(self, variables: Sequence[int]) -> Any:
        raise NotImplementedError

    def _text(self, variables: Sequence[int]) -> str:
        raise NotImplementedError

    def _meaning(self, thing: Any) -> tuple[bool, list[int]]:
        """True and a member's variables, or else False and the variables that `thing` names."""
        raise NotImplementedError

    # Universes.

    @classmethod
    def _current_universe(cls) -> Universe:
        if cls._current is None:
            cls._current = cls._universe_type([], Limits())
        return cls._current

    @classmethod
    def _universe_of(cls, elements: Sequence[Element], limits: Limits) -> Universe:
        """The current universe if it is the same, so that its objects can still be combined."""
        known = cls._current
        if known is not None and (known.elements, known.limits) == (elements, limits):
            return known
        return cls._universe_type(elements, limits)

    @classmethod
    def _make(cls: type[S], universe: Universe, family: Family) -> S:
        made = cls.__new__(cls)
        made._universe, made._family = universe, family
        return made

    def _with(self: S, family: Family) -> S:
        return self._make(self._universe, family)

    def _is_like(self, other: Sets) -> bool:
        return self._universe.__class__ is other._universe.__class__

    def _operand(self, other: object) -> Family:
        if not isinstance(other, Sets) or not self._is_like(other):
            raise TypeError(f"a {type(self).__name__} is needed, not {type(other).__name__}")
        if other._universe is not self._universe:
            raise ValueError("the two were made under different universes")
        return other._family

    def _listed(self, sets: Sequence[Sequence[int]]) -> Family:
        return _native.family(self._universe.session, sets)

    def _fold(self: S, operation: Callable[[Family, Family], Family], others: Iterable[S]) -> S:
        return self._with(functools.reduce(operation, map(self._operand, others), self._family))

    def _become(self: S, other: S) -> S:
        self._family = other._family
        return self

    # The methods of a set.

    def copy(self: S) -> S:
        return self._with(self._family)

    def union(self: S, *others: S) -> S:
        return self._fold(Family.unite, others)

    def intersection(self: S, *others: S) -> S:
        return self._fold(Family.intersect, others)

    def difference(self: S, *others: S) -> S:
        return self._fold(Family.subtract, others)

    def symmetric_difference(self: S, *others: S) -> S:
        return self._fold(Family.differ, others)

    def quotient(self: S, other: S) -> S:
        """The sets that are disjoint from each member of `other`, and make a member with each."""
        return self._with(self._family.quotient(self._divisor(other)))

    def remainder(self: S, other: S) -> S:
        """self - (self / other).join(other)."""
        return self._with(self._family.remainder(self._divisor(other)))

    def _divisor(self, other: object) -> Family:
        if not self._operand(other).has_sets():
            raise ZeroDivisionError("the divisor has no members")
        return self._operand(other)

    def update(self: S, *others: S) -> S:
        return self._become(self.union(*others))

    def intersection_update(self: S, *others: S) -> S:
        return self._become(self.intersection(*others))

    def difference_update(self: S, *others: S) -> S:
        return self._become(self.difference(*others))

    def symmetric_difference_update(self: S, *others: S) -> S:
        return self._become(self.symmetric_difference(*others))

    def quotient_update(self: S, other: S) -> S:
        return self._become(self.quotient(other))

    def remainder_update(self: S, other: S) -> S:
        return self._become(self.remainder(other))

    def isdisjoint(self: S, other: S) -> bool:
        return not self.intersection(other)

    def issubset(self: S, other: S) -> bool:
        return not self.difference(other)

    def issuperset(self: S, other: S) -> bool:
        return not self._operand(other).subtract(self._family).has_sets()

    __or__ = union
    __and__ = intersection
    __sub__ = difference
    __xor__ = symmetric_difference
    __truediv__ = quotient
    __floordiv__ = quotient
    __mod__ = remainder
    __ior__ = update
    __iand__ = intersection_update
    __isub__ = difference_update
    __ixor__ = symmetric_difference_update
    __itruediv__ = quotient_update
    __ifloordiv__ = quotient_update
    __imod__ = remainder_update
    __le__ = issubset
    __ge__ = issuperset
    __copy__ = copy

    def __deepcopy__(self: S, memo: object) -> S:
        return self.copy()

    def __lt__(self: S, other: S) -> bool:
        return self.issubset(other) and self != other

    def __gt__(self: S, other: S) -> bool:
        return self.issuperset(other) and self != other

    def __eq__(self, other: object) -> bool:
        if not isinstance(other, Sets) or not self._is_like(other):
            return NotImplemented
        return self._family.equals(self._operand(other))

    def __invert__(self: S) -> S:
        return self._with(self._family.invert())

    def __bool__(self) -> bool:
        return self._family.has_sets()

    def __len__(self) -> int:
        """Python's len() is limited to 63 bits. The method `len` is not."""
        return int(self._family.count(), 16)

    def __contains__(self, thing: Any) -> bool:
        """Whether it is a member, or else whether some member has it."""
        is_member, variables = self._meaning(thing)
        if is_member:
            return self._family.contains(variables)
        return any(self._family.including(var).has_sets() for var in variables)

    def add(self, thing: Any) -> None:
        """Adds a member, or puts an element into every member."""
        is_member, variables = self._meaning(thing)
        operation = Family.unite if is_member else Family.join
        self._family = operation(self._family, self._listed([variables]))

    def discard(self, thing: Any) -> None:
        """Removes a member, or takes an element out of every member."""
        is_member, variables = self._meaning(thing)
        self._family = (self._family.subtract(self._listed([variables])) if is_member else
                        functools.reduce(Family.remove_from_each, variables, self._family))

    def remove(self, thing: Any) -> None:
        """As `discard`, but raises KeyError if that would change nothing."""
        if thing not in self:
            raise KeyError(thing)
        self.discard(thing)

    def clear(self) -> None:
        self._family = self._listed([])

    def _first(self) -> list[int]:
        if not self:
            raise KeyError(f"the {type(self).__name__} has no members")
        return self._family.all_sets().take(1)[0]

    def choice(self) -> Any:
        """The first member. `rand_iter` gives random ones."""
        return self._member(self._first())

    def pop(self) -> Any:
        variables = self._first()
        self._family = self._family.subtract(self._listed([variables]))
        return self._member(variables)

    # The family algebra and the filters.

    def join(self: S, other: S) -> S:
        """The union of each member with each member of `other`."""
        return self._fold(Family.join, [other])

    def meet(self: S, other: S) -> S:
        """The intersection of each member with each member of `other`."""
        return self._fold(Family.meet, [other])

    def minimal(self: S) -> S:
        return self._with(self._family.minimal())

    def maximal(self: S) -> S:
        return self._with(self._family.maximal())

    def hitting(self: S) -> S:
        """All sets that share an element with every member."""
        return self._with(self._family.hitting_sets())

    def _sized(self: S, least: int, most: int) -> S:
        least, most = max(least, 0), min(most, len(self._universe.elements))
        return self._with(self._family.with_size(least, most) if least <= most
                          else self._listed([]))

    def smaller(self: S, size: int) -> S:
        return self._sized(0, size - 1)

    def larger(self: S, size: int) -> S:
        return self._sized(size + 1, len(self._universe.elements))

    def cost_le(self: S, costs: Mapping[Element, float], cost_bound: float) -> S:
        """The members whose elements cost at most so much in all. Each element needs a cost."""
        return self._with(self._family.cost_at_most(self._universe.numbers(costs), cost_bound))

    def cost_ge(self: S, costs: Mapping[Element, float], cost_bound: float) -> S:
        return self._with(self._family.cost_at_least(self._universe.numbers(costs), cost_bound))

    def cost_eq(self: S, costs: Mapping[Element, float], cost_bound: float) -> S:
        return self.cost_le(costs, cost_bound).cost_ge(costs, cost_bound)

    def _containing(self: S, thing: Any, is_wanted: bool) -> S:
        if isinstance(thing, Sets):
            others = self._operand(thing)
        else:
            is_member, variables = self._meaning(thing)
            others = self._listed([variables] if is_member else [[var] for var in variables])
        operation = Family.supersets if is_wanted else Family.non_supersets
        return self._with(operation(self._family, others))

    def _for_some_element(self: S, change: Callable[[Family, int], Family]) -> S:
        changed = (change(self._family, var) for var in range(len(self._universe.elements)))
        return self._with(functools.reduce(Family.unite, changed, self._listed([])))

    def _with_one_more(self: S) -> S:
        return self._for_some_element(lambda sets, var: sets.excluding(var).add_to_each(var))

    def _with_one_less(self: S) -> S:
        return self._for_some_element(lambda sets, var: sets.including(var).remove_from_each(var))

    def _with_one_exchanged(self: S) -> S:
        def exchange(sets: Family, var: int) -> Family:
            lacking = self._with(sets.excluding(var))
            return lacking._with_one_less()._family.add_to_each(var)
        return self._for_some_element(exchange)

    def probability(self, probabilities: Mapping[Element, float]) -> float:
        """The chance that a random set is a member, given the chance of each element."""
        return self._family.probability(self._universe.numbers(probabilities))

    def node_count(self) -> int:
        """The size of the zero-suppressed diagram."""
        return self._family.node_count()

    # Iterators. Each goes through the members as they were when it started.

    @staticmethod
    def _drain(sequence: _native.SetSequence) -> Iterator[list[int]]:
        size = 1
        while batch := sequence.take(size):
            yield from batch
            size = min(2 * size, _LARGEST_BATCH)

    def __iter__(self) -> Iterator[Any]:
        return map(self._member, self._drain(self._family.all_sets()))

    def rand_iter(self) -> Iterator[Any]:
        """Every member once, in a uniformly random order that `random.seed` decides."""
        index = self._family.index()
        moved: dict[int, int] = {}  # A Fisher-Yates shuffle of the ranks, which stores its changes.
        for last in range(self.__len__() - 1, -1, -1):
            place = random.randrange(last + 1)
            rank = moved.get(place, place)
            moved[place] = moved.pop(last, last)
            yield self._member(index.at(f"{rank:x}"))

    def _by_weight(self, sign: int, weights: Mapping[Element, float] | None,
                   default: float) -> Iterator[Any]:
        universe = self._universe
        if weights is None:
            weights = {universe.elements[var]: value for var, value in universe.weights.items()}
        costs = [sign * weight for weight in universe.numbers(weights, default)]
        return map(self._member, self._drain(self._family.cheapest_sets(costs)))

    def min_iter(self, weights: Mapping[Element, float] | None = None,
                 default: float = 1) -> Iterator[Any]:
        """The members by ascending weight. Without `weights`, those of the universe count."""
        return self._by_weight(1, weights, default)

    def max_iter(self, weights: Mapping[Element, float] | None = None,
                 default: float = 1) -> Iterator[Any]:
        return self._by_weight(-1, weights, default)

    def __repr__(self) -> str:
        """The smallest members, as far as they fit a line."""
        texts: list[str] = []
        text = f"{type(self).__name__}([])"
        sizes = [1.0] * len(self._universe.elements)
        for variables in self._drain(self._family.cheapest_sets(sizes)):
            texts.append(self._text(variables))
            text = f"{type(self).__name__}([{', '.join(texts)}])"
            if len(text) > _REPR_WIDTH:
                return text[:_REPR_WIDTH - 4] + " ..."
        return text

    # Files.

    def dump(self, fp: IO[Any]) -> None:
        """Writes Graphillion's format, which does not hold the universe."""
        _files.dump(self._universe, self._family, fp)

    def dumps(self) -> str:
        text = io.StringIO()
        self.dump(text)
        return text.getvalue()

    @classmethod
    def load(cls: type[S], fp: IO[Any]) -> S:
        return cls._make(cls._current_universe(), _files.load(cls._current_universe(), fp))

    @classmethod
    def loads(cls: type[S], s: str | bytes) -> S:
        return cls.load(io.StringIO(s if isinstance(s, str) else s.decode(), newline=None))

    def write_stream(self, path: str | os.PathLike[str], binary: bool = False) -> None:
        """Writes the BDD whose solutions are the members, for the commands and for `BDD.load`."""
        self._family.write_stream(os.fsencode(path), binary)

    def __getstate__(self) -> tuple[Any, ...]:
        universe = self._universe
        return universe.elements, universe.limits, universe.weights, self.dumps()

    def __setstate__(self, state: tuple[Any, ...]) -> None:
        elements, limits, weights, text = state
        universe = self._universe = self._universe_of(elements, limits)
        if universe is not self._current:
            universe.weights = weights
        if self._current is None:
            type(self)._current = universe
        self._family = _files.load(universe, io.StringIO(text), checks_order=False)

    def len(self, size: int | None = None) -> Any:
        """The number of members, or with `size` the members that have so many elements."""
        return self.__len__() if size is None else self._sized(size, size)
