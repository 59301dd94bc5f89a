"""Formulas in the syntax of `dd`. Neither direction recurses, so any depth will do."""

import json
import re
from collections.abc import Callable, Iterator, Sequence
from typing import NamedTuple

from ._native import Node
from ._variables import Variables

_NAME = r"[^\W\d][\w.']*"
_TOKEN = re.compile(rf"""
    (?P<space> \s+ | \(\*.*?\*\) | \\\*[^\n]* )
  | (?P<name> {_NAME} | "(?:[^"\\]|\\.)*" )
  | (?P<node> @\s*-?\d+ )
  | (?P<symbol> <=> | <-> | => | -> | /\\ | \\/ | && | \|\| | \\[AES] | [-&|^#=~!(),:/] )
  | (?P<other> . )""", re.VERBOSE | re.DOTALL)

_CONSTANTS = {"TRUE": True, "True": True, "FALSE": False, "False": False}


def _equiv(u: Node, v: Node) -> Node:
    return u.differ(v).negate()


class _Binary(NamedTuple):
    symbols: str
    apply: Callable[[Node, Node], Node]
    is_associative: bool = True


# The binary operators, loosest first. All group from the left.
_BINARY = [_Binary("<=> <->", _equiv),
           _Binary("=> ->", lambda u, v: u.negate().disjoin(v), is_associative=False),
           _Binary("-", lambda u, v: u.conjoin(v.negate()), is_associative=False),
           _Binary("# ^", Node.differ),
           _Binary("\\/ | ||", Node.disjoin),
           _Binary("/\\ & &&", Node.conjoin),
           _Binary("=", _equiv)]
_OPERATORS = {symbol: (operator, tightness) for tightness, operator in enumerate(_BINARY, 1)
              for symbol in operator.symbols.split()}
_BRACKET, _BINDER, _NEGATION = -1, 0, len(_BINARY) + 1


class _Token(NamedTuple):
    kind: str
    text: str
    start: int


class _Open(NamedTuple):
    """An operator or a bracket that still takes operands, from `first` on."""

    tightness: int
    first: int
    close: Callable[[list[Node]], Node]
    arity: int = 0  # Of a bracket.


def _tokens(text: str) -> Iterator[_Token]:
    for match in _TOKEN.finditer(text):
        if match.lastgroup != "space":
            yield _Token(str(match.lastgroup), match[0], match.start())
    yield _Token("end", "", len(text))


class _Parser:
    def __init__(self, text: str, variables: Variables, numbered: Callable[[int], Node]) -> None:
        self.variables = variables
        self.numbered = numbered
        self.text = text
        self.tokens = _tokens(text)
        self.next = next(self.tokens)
        self.operands: list[Node] = []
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

    def parse(self) -> Node:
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
            self.open.append(_Open(_NEGATION, first, lambda operands: operands[0].negate()))
        elif self.take_if("("):
            self.open.append(_Open(_BRACKET, first, lambda operands: operands[0], 1))
        elif self.take_if("ite"):
            self.expect("(")
            self.open.append(_Open(_BRACKET, first, lambda operands: Node.ite(*operands), 3))
        elif self.next.text in ("\\A", "\\E", "\\S"):
            self.open.append(_Open(_BINDER, first, self.binder(self.take().text)))
        else:
            return False
        return True

    def binder(self, symbol: str) -> Callable[[list[Node]], Node]:
        names: dict[str, str] = {}  # For a renaming, the new name of each old one.
        while not names or self.take_if(","):
            name = self.name()
            if symbol == "\\S":
                self.expect("/")
            names[self.name() if symbol == "\\S" else name] = name
        self.expect(":")
        if symbol == "\\S":
            return lambda operands: operands[0].rename(self.variables.renaming(names))
        bound = self.variables.numbers(names)
        if symbol == "\\E":
            return lambda operands: operands[0].exists(bound)
        return lambda operands: operands[0].negate().exists(bound).negate()

    def atom(self) -> Node:
        if self.next.kind == "node":
            return self.numbered(int(self.take().text[1:]))
        if self.next.text in _CONSTANTS:
            return self.variables.constant(_CONSTANTS[self.take().text])
        return self.variables.node(self.name())

    def infix(self) -> None:
        if self.next.text == ",":
            self.close_tighter_than(_BRACKET)
            if len(self.operands) - self.open[-1].first >= self.open[-1].arity:
                raise self.unexpected("an operator")
        elif self.next.text in _OPERATORS:
            operator, tightness = _OPERATORS[self.next.text]
            self.close_tighter_than(tightness if operator.is_associative else tightness - 1)
            if self.open[-1].tightness != tightness:
                first = len(self.operands) - 1
                self.open.append(_Open(tightness, first, lambda run: self.fold(operator, run)))
        else:
            raise self.unexpected("an operator")
        self.take()

    def fold(self, operator: _Binary, run: list[Node]) -> Node:
        """In a balanced tree, since a long chain would take quadratic time."""
        while len(run) > 1:
            pairs = [operator.apply(u, v) for u, v in zip(run[::2], run[1::2])]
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


def parse(text: str, variables: Variables, numbered: Callable[[int], Node]) -> Node:
    """`numbered` gives the function that `@N` stands for."""
    return _Parser(text, variables, numbered).parse()


def _spelled(name: str) -> str:
    plain = re.fullmatch(_NAME, name) and name not in _CONSTANTS and name != "ite"
    return name if plain else json.dumps(name)


def _parts(u: Node, names: Sequence[str]) -> list[str | Node]:
    top, negated = u.top(), not u.holds_at_ones()
    if top is None:
        return ["FALSE" if negated else "TRUE"]
    if negated:
        return ["(~ ", u.negate(), ")"]
    name, low, high = _spelled(names[top]), u.low(), u.high()
    if low.top() is None and high.top() is None:
        return [name]
    return [f"ite({name}, ", high, ", ", low, ")"]


def spell(u: Node, names: Sequence[str]) -> str:
    pieces: list[str] = []
    stack: list[str | Node] = [u]
    while stack:
        part = stack.pop()
        if isinstance(part, str):
            pieces.append(part)
        else:
            stack += reversed(_parts(part, names))
    return "".join(pieces)
