"""Families of sets of any hashable elements."""

from __future__ import annotations

from collections.abc import Iterable, Sequence
from typing import Any

from .._native import Family
from ._sets import Sets
from ._universe import Element, Limits


class setset(Sets):
    """A set of sets. An element that the universe lacks joins it when it is first used."""

    @staticmethod
    def set_universe(universe: Iterable[Element], **limits: Any) -> None:
        """Sets the elements and their order. The limits are those of `GraphSet.set_universe`."""
        setset._current = setset._universe_of(list(universe), Limits(**limits))

    @staticmethod
    def universe() -> list[Element]:
        return list(setset._current_universe().elements)

    def _elements_of(self, member: Iterable[Element]) -> Iterable[Element]:
        return member

    def _member(self, variables: Sequence[int]) -> set[Element]:
        return {self._universe.elements[var] for var in variables}

    def _text(self, variables: Sequence[int]) -> str:
        return f"set({[self._universe.elements[var] for var in variables]})"

    def _is_set(self, thing: Any) -> bool:
        if isinstance(thing, frozenset):
            return thing not in self._universe.variables
        return isinstance(thing, (set, list))

    def _meaning(self, thing: Any) -> tuple[bool, list[int]]:
        is_set = self._is_set(thing)
        return is_set, [self._universe.variable(e) for e in (thing if is_set else [thing])]

    def __contains__(self, thing: Any) -> bool:
        elements = thing if self._is_set(thing) else [thing]
        return all(e in self._universe.variables for e in elements) and super().__contains__(thing)

    def flip(self, element: Element = None) -> None:
        """Flips an element in every set, or without one replaces each set by its complement."""
        self._family = (self._family.complement_each() if element is None else
                        self._family.flip_in_each(self._universe.variable(element)))

    def set_size(self, size: int) -> setset:
        return self._sized(size, size)

    def subsets(self, other: setset) -> setset:
        """The sets that are contained in some set of `other`."""
        return self._fold(Family.subsets, [other])

    def non_subsets(self, other: setset) -> setset:
        return self._fold(Family.non_subsets, [other])

    def supersets(self, obj: Any) -> setset:
        """The sets that contain an element, a set, or some set of another setset."""
        return self._containing(obj, True)

    def non_supersets(self, obj: Any) -> setset:
        return self._containing(obj, False)

    def add_some_element(self) -> setset:
        return self._with_one_more()

    def remove_some_element(self) -> setset:
        return self._with_one_less()

    def remove_add_some_elements(self) -> setset:
        return self._with_one_exchanged()
