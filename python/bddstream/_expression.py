"""Formulas in the syntax of `dd`. Neither direction recurses, so any depth will do."""

from __future__ import annotations

import json
import re
from collections.abc import Callable, Iterator
from typing import TYPE_CHECKING, NamedTuple

if TYPE_CHECKING:
    from .autoref import BDD, Function

_NAME = r"[^\W\d][\w.']*"
_TOKEN = re.compile(rf"""
    (?P<space> \s+ | \(\*.*?\*\) | \\\*[^\n]* )
  | (?P<name> {_NAME} | "(?:[^"\\]|\\.)*" )
  | (?P<node> @\s*-?\d+ )
  | (?P<symbol> <=> | <-> | => | -> | /\\ | \\/ | && | \|\| | \\[AES] | [-&|^#=~!(),:/] )
  | (?P<other> . )""", re.VERBOSE | re.DOTALL)

_CONSTANTS = {"TRUE": True, "True": True, "FALSE": False, "False": False}

# The binary operators, loosest first. All group from the left.
_BINARY = [("equiv", "<=> <->"), ("implies", "=> ->"), ("diff", "-"), ("xor", "# ^"),
           ("or", "\\/ | ||"), ("and", "/\\ & &&"), ("equiv", "=")]
_OPERATORS = {symbol: (operator, tightness)
              for tightness, (operator, symbols) in enumerate(_BINARY, 1)
              for symbol in symbols.split()}
_ASSOCIATIVE = {"and", "or", "xor", "equiv"}
_BRACKET, _BINDER, _NEGATION = -1, 0, len(_BINARY) + 1


class _Token(NamedTuple):
    kind: str
    text: str
    start: int


class _Open(NamedTuple):
    """An operator or a bracket that still takes operands, from `first` on."""

    tightness: int
    first: int
    close: Callable[[list[Function]], Function]
    arity: int = 0  # Of a bracket.


def _tokens(text: str) -> Iterator[_Token]:
    for match in _TOKEN.finditer(text):
        if match.lastgroup != "space":
            yield _Token(str(match.lastgroup), match[0], match.start())
    yield _Token("end", "", len(text))


class _Parser:
    def __init__(self, bdd: BDD, text: str) -> None:
        self.bdd = bdd
        self.text = text
        self.tokens = _tokens(text)
        self.next = next(self.tokens)
        self.operands: list[Function] = []
        self.open = [_Open(_BRACKET, 0, lambda operands: operands[0], 1)]

    def take(self) -> _Token:
        token, self.next = self.next, next(self.tokens, self.next)
        return token

    def take_if(self, symbol: str) -> bool:
        return self.next.text == symbol and bool(self.take())

    def unexpected(self, wanted: str) -> ValueError:
        start = self.next.start
        line = self.text.count("\n", 0, start) + 1
        column = start - self.text.rfind("\n", 0, start)
        found = repr(self.next.text) if self.next.text else "the end"
        return ValueError(f"line {line}, column {column}: expected {wanted}, found {found}")

    def expect(self, symbol: str) -> None:
        if not self.take_if(symbol):
            raise self.unexpected(repr(symbol))

    def name(self) -> str:
        if self.next.kind != "name":
            raise self.unexpected("a variable")
        text = self.take().text
        return str(json.loads(text)) if text[0] == '"' else text

    def parse(self) -> Function:
        while True:
            while self.prefix():
                pass
            self.operands.append(self.atom())
            while self.next.text == ")":
                self.close_bracket()
            if self.next.kind == "end":
                break
            self.infix()
        self.close_tighter_than(_BRACKET)
        if len(self.open) > 1:
            raise self.unexpected("')'")
        return self.operands[0]

    def prefix(self) -> bool:
        """Takes what may come before an operand, and says whether there was any."""
        first = len(self.operands)
        if self.take_if("~") or self.take_if("!"):
            self.open.append(_Open(_NEGATION, first, lambda operands: ~operands[0]))
        elif self.take_if("("):
            self.open.append(_Open(_BRACKET, first, lambda operands: operands[0], 1))
        elif self.take_if("ite"):
            self.expect("(")
            self.open.append(_Open(_BRACKET, first, lambda operands: self.bdd.ite(*operands), 3))
        elif self.next.text in ("\\A", "\\E", "\\S"):
            self.open.append(_Open(_BINDER, first, self.binder(self.take().text)))
        else:
            return False
        return True

    def binder(self, symbol: str) -> Callable[[list[Function]], Function]:
        names: dict[str, str] = {}  # For a renaming, the new name of each old one.
        while not names or self.take_if(","):
            name = self.name()
            if symbol == "\\S":
                self.expect("/")
            names[self.name() if symbol == "\\S" else name] = name
        self.expect(":")
        if symbol == "\\S":
            return lambda operands: self.bdd.let(names, operands[0])
        return lambda operands: self.bdd.quantify(operands[0], names, forall=symbol == "\\A")

    def atom(self) -> Function:
        if self.next.kind == "node":
            return self.bdd._add_int(int(self.take().text[1:]))
        if self.next.text in _CONSTANTS:
            return self.bdd.true if _CONSTANTS[self.take().text] else self.bdd.false
        return self.bdd.var(self.name())

    def infix(self) -> None:
        if self.next.text == ",":
            self.close_tighter_than(_BRACKET)
            if len(self.operands) - self.open[-1].first >= self.open[-1].arity:
                raise self.unexpected("an operator")
        elif self.next.text in _OPERATORS:
            operator, tightness = _OPERATORS[self.next.text]
            self.close_tighter_than(tightness if operator in _ASSOCIATIVE else tightness - 1)
            if self.open[-1].tightness != tightness:
                first = len(self.operands) - 1
                self.open.append(_Open(tightness, first, lambda run: self.fold(operator, run)))
        else:
            raise self.unexpected("an operator")
        self.take()

    def fold(self, operator: str, run: list[Function]) -> Function:
        """In a balanced tree, since a long chain would take quadratic time."""
        while len(run) > 1:
            pairs = [self.bdd.apply(operator, u, v) for u, v in zip(run[::2], run[1::2])]
            run = pairs + run[2 * len(pairs):]
        return run[0]

    def close_last(self) -> None:
        last = self.open.pop()
        self.operands[last.first:] = [last.close(self.operands[last.first:])]

    def close_tighter_than(self, tightness: int) -> None:
        while self.open[-1].tightness > tightness:
            self.close_last()

    def close_bracket(self) -> None:
        self.close_tighter_than(_BRACKET)
        if len(self.open) == 1:
            raise self.unexpected("an operator")
        if len(self.operands) - self.open[-1].first < self.open[-1].arity:
            raise self.unexpected("','")
        self.take()
        self.close_last()


def parse(bdd: BDD, text: str) -> Function:
    return _Parser(bdd, text).parse()


def _spelled(name: str) -> str:
    plain = re.fullmatch(_NAME, name) and name not in _CONSTANTS and name != "ite"
    return name if plain else json.dumps(name)


def _parts(u: Function) -> list[str | Function]:
    name, low, high = u.var, u.low, u.high
    if name is None or low is None or high is None:
        return ["FALSE" if u.negated else "TRUE"]
    if u.negated:
        return ["(~ ", ~u, ")"]
    if low.var is None and high.var is None:
        return [_spelled(name)]
    return [f"ite({_spelled(name)}, ", high, ", ", low, ")"]


def spell(u: Function) -> str:
    pieces: list[str] = []
    stack: list[str | Function] = [u]
    while stack:
        part = stack.pop()
        if isinstance(part, str):
            pieces.append(part)
        else:
            stack += reversed(_parts(part))
    return "".join(pieces)
