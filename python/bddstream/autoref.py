"""The manager and its functions, with the interface of `dd.autoref` and what that lacks.

Each of the two classes refers to the other, so they share this module. The modules that it imports
work on the native `Node`, and know neither class.
"""

from __future__ import annotations

import collections
import gc
import math
import operator
import os
import pathlib
import random
import shutil
import warnings
import weakref
from collections.abc import Callable, Iterable, Iterator, Mapping
from fractions import Fraction
from typing import Any, Literal, overload

from . import _dd_json, _drawing, _expression, _fork, _machine, _solutions
from ._machine import State
from ._native import Node, Session
from ._solutions import Assignment, Weights
from ._variables import Renaming, Variables, VariableSet, decode, encode

__all__ = ["BDD", "Function", "copy_bdd", "copy_vars", "image", "preimage", "reorder"]

Path = str | os.PathLike[str]
_Loaded = tuple[list[tuple[bytes, Node]], dict[bytes, float], list[bytes]]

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
        return self.bdd._variables.next_level() if name is None else levels[name]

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


_FaultTree = tuple[dict[str, Function], dict[str, float]]


def _diff(u: Function, v: Function) -> Function:
    return u & ~v


def _forall(cube: Function, u: Function) -> Function:
    return u.forall(*cube.support)


def _exists(cube: Function, u: Function) -> Function:
    return u.exist(*cube.support)


def _ite(g: Function, u: Function, v: Function) -> Function:
    return g.bdd.ite(g, u, v)


_CONNECTIVES: list[tuple[str, int, Callable[..., Function]]] = [
    ("not ~ !", 1, operator.invert),
    ("and /\\ & &&", 2, operator.and_),
    ("or \\/ | ||", 2, operator.or_),
    ("xor # ^", 2, operator.xor),
    ("implies => ->", 2, Function.implies),
    ("equiv <=> <->", 2, Function.equiv),
    ("diff -", 2, _diff),
    ("forall \\A", 2, _forall),
    ("exists \\E", 2, _exists),
    ("ite", 3, _ite),
]
_APPLY = {name: (arity, work) for names, arity, work in _CONNECTIVES for name in names.split()}

# So many of the functions whose numbers were asked for last are kept alive for `@N`.
_RECENTLY_NUMBERED = 256


class BDD:
    """Named variables in one order, and the functions over them.

    `levels` declares variables, each at its level from 0. Past `memory`, such as "64M" or a number
    of bytes, functions move to unnamed files in `tmpdir`, which may take up to `disk`. Each BDD
    has its own caps. `method="sweep"` does every operation as if it were past them, which only
    tests should need. Such an operation may use `threads` threads, by default one for each
    processor.
    """

    def __init__(self, levels: Mapping[str, int] | None = None, *,
                 memory: int | str | None = None, disk: int | str | None = None,
                 tmpdir: Path | None = None, method: Literal["auto", "sweep"] = "auto",
                 threads: int | None = None) -> None:
        if method not in ("auto", "sweep"):
            raise ValueError(f"method is 'auto' or 'sweep', not {method!r}")
        if threads is not None and threads < 1:
            raise ValueError("threads must be at least 1")
        memory, disk = (None if size is None else str(size) for size in (memory, disk))
        folder = None if tmpdir is None else os.fsencode(tmpdir)
        self._session = Session(memory, disk, folder, method == "sweep", threads or 0)
        _fork.watch(self._session)
        self._variables = Variables(self._session)
        self._numbered: weakref.WeakValueDictionary[int, Function] = weakref.WeakValueDictionary()
        self._recent: collections.deque[Function] = collections.deque(maxlen=_RECENTLY_NUMBERED)
        if levels:
            _check_order(levels, len(levels))
            self._variables.declare_at(levels)

    def __len__(self) -> int:
        """The nodes that functions need in memory, with the one terminal."""
        return self._session.live_nodes() + 1

    def __contains__(self, u: object) -> bool:
        return isinstance(u, Function) and u.bdd is self

    def __repr__(self) -> str:
        return f"<bddstream.BDD of {len(self._variables.names)} variables>"

    def _own(self, u: Function) -> Node:
        if not isinstance(u, Function):
            raise TypeError(f"expected a Function, not {type(u).__name__}")
        if u.bdd is not self:
            raise ValueError("the function belongs to a different BDD")
        return u._node

    def configure(self, **settings: bool) -> dict[str, bool]:
        """Returns the settings as they were. `reordering=True` sifts as the functions grow."""
        before = {"reordering": self._variables.reordering}
        if unknown := settings.keys() - before.keys():
            raise ValueError(f"unknown settings: {', '.join(sorted(unknown))}")
        self._variables.reordering = bool((before | settings)["reordering"])
        self._session.set_auto_sift(self._variables.reordering)
        self._variables.refresh()
        return before

    def statistics(self) -> dict[str, int]:
        """`n_vars`, `n_nodes` as in `len`, the `steps` of work, and the `sweeps` among it."""
        steps, sweeps = self._session.work()
        return {"n_vars": len(self.vars), "n_nodes": len(self), "steps": steps, "sweeps": sweeps}

    def collect_garbage(self) -> None:
        """Frees the nodes that no function needs, which also happens by itself."""
        self._recent.clear()
        self._session.live_nodes()

    # Variables

    def declare(self, *variables: str) -> None:
        """Adds those of the variables that are new, below all others."""
        for name in variables:
            self._variables.declare(name)

    def add_var(self, var: str, level: int | None = None) -> int:
        """Declares a variable and returns its level: `level`, which must be free, or the next."""
        if level is None:
            self._variables.declare(var)
        else:
            self._variables.declare_at({var: level})
        return self.vars[var]

    @property
    def vars(self) -> dict[str, int]:
        """The level of each variable, from 0, with the keys in the order of declaration.

        Do not change it.
        """
        return self._variables.levels()

    @property
    def var_levels(self) -> dict[str, int]:
        """A copy of `vars`."""
        return dict(self.vars)

    def level_of_var(self, var: str) -> int | None:
        """The level of a variable, or None if it is not declared."""
        return self.vars.get(var)

    def var_at_level(self, level: int) -> str:
        """The variable at a level."""
        if (name := self._variables.at_level(level)) is None:
            raise ValueError(f"no variable is at level {level}")
        return name

    def reorder(self, var_order: Mapping[str, int] | None = None) -> None:
        """Moves all the variables to the given levels, or else sifts them. No function changes."""
        if var_order is None:
            self._session.sift()
            self._variables.refresh()
        else:
            _check_order(var_order, len(self.vars))
            self._variables.set_levels(var_order)

    def variable_set(self, variables: Iterable[str]) -> VariableSet:
        """A frozenset of the names, which is quicker to pass to this BDD again and again."""
        return self._variables.set_of(variables)

    def renaming(self, new_names: Mapping[str, str]) -> Renaming:
        """A fixed copy of the mapping, which `let`, `image` and `preimage` take more quickly."""
        return Renaming(new_names, self._variables)

    # Making functions

    @property
    def true(self) -> Function:
        """The constant true."""
        return Function(self._variables.constant(True), self)

    @property
    def false(self) -> Function:
        """The constant false."""
        return Function(self._variables.constant(False), self)

    def var(self, var: str) -> Function:
        """The function that is this variable."""
        return Function(self._variables.node(var), self)

    def cube(self, dvars: Mapping[str, bool] | Iterable[str]) -> Function:
        """True just where the variables have these values; a plain list means all true."""
        values = dvars if isinstance(dvars, Mapping) else dict.fromkeys(dvars, True)
        number = self._variables.number
        return Function(self._session.cube({number(x): bool(v) for x, v in values.items()}), self)

    def add_expr(self, expr: str) -> Function:
        r"""The function of a formula such as `\E y: (x /\ y) \/ ~z`, in the syntax of `dd`."""
        return Function(_expression.parse(expr, self._variables, self._numbered_node), self)

    def to_expr(self, u: Function) -> str:
        """A formula that `add_expr` reads back. It repeats shared nodes, so it can be very long."""
        return _expression.spell(self._own(u), self._variables.names)

    def _remember(self, number: int, u: Function) -> None:
        self._recent.append(self._numbered.setdefault(number, u))

    def _numbered_node(self, number: int) -> Node:
        u = self.true if abs(number) == 1 else self._numbered.get(abs(number))
        if u is None:
            raise ValueError(f"@{number} is no function of this BDD")
        return u._node.negate() if number < 0 else u._node

    def apply(self, op: str, u: Function, v: Function | None = None,
              w: Function | None = None) -> Function:
        """Applies "not", "and", "or", "xor", "implies", "equiv", "diff" or "ite", or its symbol.

        "exists" and "forall" quantify the variables of `u` in `v`.
        """
        operands = [operand for operand in (u, v, w) if operand is not None]
        arity, work = _APPLY.get(op, (0, operator.invert))
        if arity != len(operands):
            raise ValueError(f"{op!r} is no operator of {len(operands)} operands")
        for operand in operands:
            self._own(operand)
        return work(*operands)

    def ite(self, g: Function, u: Function, v: Function) -> Function:
        """`u` where `g` is true, and `v` elsewhere."""
        return Function(self._own(g).ite(self._own(u), self._own(v)), self)

    def find_or_add(self, var: str, low: Function, high: Function) -> Function:
        """`high` where the variable is true, and `low` elsewhere.

        If the variable is above both, it takes constant time, also past the memory cap.
        """
        return Function(self._own(low).below(self._own(high), self._variables.number(var)), self)

    def build_top_down(self, variables: Iterable[str], start: State,
                       step: Callable[[State, int, bool], State | bool]) -> Function:
        """The function of the values that a state machine accepts, reading `variables` in turn.

        `step(state, index, value)` returns the next state, or True or False to accept or reject
        whatever follows, as it must at the last variable. A state is an integer of 64 bits, a tuple
        of those, or bytes, and has the length of `start`. The step must not use this BDD.
        """
        numbers = [self._variables.number(name) for name in variables]
        if not numbers or len(set(numbers)) < len(numbers):
            raise ValueError("a machine reads at least one variable, and none twice")
        return Function(self._session.top_down(numbers, *_machine.on_bytes(start, step)), self)

    def succ(self, u: Function) -> tuple[int, Function | None, Function | None]:
        """`u.level`, `u.low` and `u.high`."""
        self._own(u)
        return u.level, u.low, u.high

    def let(self, definitions: Mapping[str, bool | str | Function], u: Function) -> Function:
        """`u` with constants, other variables or functions in the places of variables, at once."""
        node, number = self._own(u), self._variables.number
        if type(definitions) is Renaming:
            return Function(node.rename(self._variables.renaming(definitions)), self)
        given = {number(name): value for name, value in definitions.items()}
        if not any(isinstance(value, (str, Function)) for value in given.values()):
            return Function(node.restrict({var: _truth(v) for var, v in given.items()}), self)
        renamed = {old: new for old, new in definitions.items() if isinstance(new, str)}
        if len(renamed) == len(given):
            return Function(node.rename(self._variables.renaming(renamed)), self)
        functions = {var: self._own(self._function_of(value)) for var, value in given.items()}
        return Function(node.compose(functions), self)

    def _function_of(self, value: bool | str | Function) -> Function:
        if isinstance(value, Function):
            return value
        if isinstance(value, str):
            return self.var(value)
        return self.true if _truth(value) else self.false

    def exist(self, variables: Iterable[str], u: Function) -> Function:
        """True where some values of the variables make `u` true."""
        return Function(self._own(u).exists(self._variables.numbers(variables)), self)

    def forall(self, variables: Iterable[str], u: Function) -> Function:
        """True where all values of the variables make `u` true."""
        return ~self.exist(variables, ~u)

    def quantify(self, u: Function, qvars: Iterable[str], forall: bool = False) -> Function:
        """`exist`, or `forall`."""
        return self.forall(qvars, u) if forall else self.exist(qvars, u)

    def and_exists(self, u: Function, v: Function, qvars: Iterable[str]) -> Function:
        """`exist(qvars, u & v)`, without building `u & v`."""
        return Function(self._own(u).and_exists(self._own(v), self._variables.numbers(qvars)), self)

    def simplify(self, u: Function, care: Function) -> Function:
        """A function that equals `u` wherever `care` is true, and has at most as many nodes."""
        return Function(self._own(u).simplify(self._own(care)), self)

    def minimal(self, u: Function, care_vars: Iterable[str] | None = None) -> Function:
        """The minimal solutions, as sets of true variables, over the support and `care_vars`."""
        node, counted = self._own(u), self._asked_about(u, care_vars)
        others = {var: False for var in range(len(self.vars)) if var not in counted}
        return Function(node.minimal().restrict(others), self)

    def copy(self, u: Function, other: BDD) -> Function:
        """The same function in another BDD, which gains the variables that it lacks."""
        node = self._own(u)
        if other is self:
            return u
        try:
            return Function(other._session.copy(node), other)
        finally:
            other._variables.refresh()

    # Questions

    @overload
    def support(self, u: Function, as_levels: Literal[False] = False) -> set[str]: ...

    @overload
    def support(self, u: Function, as_levels: Literal[True]) -> set[int]: ...

    def support(self, u: Function, as_levels: bool = False) -> set[str] | set[int]:
        """The variables that `u` depends on, or their levels."""
        self._own(u)
        return {self.vars[name] for name in u.support} if as_levels else u.support

    def count(self, u: Function, nvars: int | None = None, *,
              care_vars: Iterable[str] | None = None) -> int:
        """The exact number of solutions over `nvars` variables, by default those of the support.

        Or they are over `care_vars`, which must include the support.
        """
        self._own(u)
        if care_vars is None:
            return u.count(nvars)
        if nvars is not None:
            raise ValueError("give nvars or care_vars, not both")
        counted = set(self._variables.numbers(care_vars))
        if others := [self._variables.names[var] for var in u._variables() if var not in counted]:
            raise ValueError(f"the function depends on {others[0]!r}, which is not in care_vars")
        return u.count(len(counted))

    def pick_cube(self, u: Function, variables: Iterable[str]) -> Function:
        """The cube of the values that `variables` have in one solution; false if there is none."""
        return Function(self._own(u).pick_cube(self._variables.numbers(variables)), self)

    def pick(self, u: Function, care_vars: Iterable[str] | None = None) -> Assignment | None:
        """The first assignment of `pick_iter`, or None."""
        return next(self.pick_iter(u, care_vars), None)

    def pick_iter(self, u: Function,
                  care_vars: Iterable[str] | None = None) -> Iterator[Assignment]:
        """Disjoint assignments that cover the solutions, found as they are asked for.

        Each gives values to `care_vars`, by default the support, and to the variables on its path.
        """
        node, names = self._own(u), self._variables.names
        wanted = u._variables() if care_vars is None else self._variables.numbers(care_vars)
        paths = _solutions.paths(node, names)
        return _solutions.completed(paths, [names[var] for var in sorted(set(wanted))])

    def _asked_about(self, u: Function, more: Iterable[str] | None) -> set[int]:
        return {*u._variables(), *self._variables.numbers(more or ())}

    def sample_iter(self, u: Function, care_vars: Iterable[str] | None = None,
                    seed: int | None = None) -> Iterator[Assignment]:
        """Solutions over the support and `care_vars`, independent and exactly uniform, without end.

        There are none if `u` is false. The default seed comes from the module `random`.
        """
        samples = self._own(u).samples(random.getrandbits(64) if seed is None else seed % 2**64)
        return _solutions.drawn(samples, self._asked_about(u, care_vars), self._variables.names)

    def weighted_count(self, u: Function, weights: Weights) -> float:
        """The sum over the solutions of the products of their values' weights.

        A weight is a pair, for false and for true, or a probability p, which means (1 - p, p). The
        variables are those of `weights` and the rest of the support, which weighs 1 either way.
        """
        node, counted = self._own(u), self._asked_about(u, weights)
        others = {var: ("1", "0") for var in range(len(self.vars)) if var not in counted}
        total = node.weigh(others | _solutions.weights_by_number(weights, self._variables))
        if math.isinf(total):
            raise OverflowError("the weighted count is too large for a float")
        return total

    def marginals(self, u: Function, weights: Weights | None = None) -> dict[str, float]:
        """For each variable, the share of the solutions, or of their weight, where it is true."""
        numbered = _solutions.weights_by_number(weights or {}, self._variables)
        shares = self._own(u).marginals(numbered)
        return {self._variables.names[var]: share for var, share in shares.items()}

    def optimum(self, u: Function, costs: Weights | None = None,
                maximize: bool = False) -> tuple[Fraction, Assignment] | None:
        """The exact least or greatest cost of a solution, and one that has it; None if none does.

        A cost is that of being true, or a pair for false and for true. By default each variable of
        the support costs 1. The solution is over the support and the variables of `costs`.
        """
        node, sign = self._own(u), -1 if maximize else 1
        if u == self.false:
            return None
        costs = dict.fromkeys(u.support, 1) if costs is None else costs
        cost, cube, order = node.cheapest(_solutions.costs_by_number(costs, sign, self._variables))
        best = _solutions.from_cube(cube, order, self._asked_about(u, costs), self._variables.names)
        return sign * Fraction(cost), best

    # Files

    def write(self, u: Function, filename: Path, binary: bool = False) -> None:
        """Writes a stream over all the variables, by name, which every command reads."""
        self._own(u).write(os.fsencode(filename), binary)

    def read(self, filename: Path) -> Function:
        """Reads a stream. Like every loader it matches variables by name, and declares the others.

        One that has no name is called xN, by its number in its source or else by its level.
        """
        roots, _ = self._load(self._session.load_diagram, filename)
        if len(roots) != 1:
            raise ValueError(f"{os.fspath(filename)} has {len(roots)} functions; use load")
        return roots[0][1]

    def dump(self, filename: Path, roots: Iterable[Function] | Mapping[str, Function] | None = None,
             filetype: str | None = None) -> None:
        """Writes functions, by default all, as "json", "dddmp", "dot", "pdf", "png" or "svg".

        The file's extension tells which, unless `filetype` does. JSON is in the format of `dd`.
        """
        form = (filetype or pathlib.Path(filename).suffix[1:]).lower()
        if roots is None:
            roots = {u for u in gc.get_objects() if type(u) is Function and u in self}
        keys = list(roots) if isinstance(roots, Mapping) else None
        if not isinstance(roots, Mapping):
            roots = {f"f{place}": u for place, u in enumerate(roots, 1)}
        nodes = [(encode(str(name)), self._own(u)) for name, u in roots.items()]
        if form in _drawing.FORMATS:
            pathlib.Path(filename).write_bytes(_drawing.draw(self._session, nodes, form))
        elif form == "json":
            _dd_json.dump(self._session, self._variables, filename, [u for _, u in nodes], keys)
        elif form in ("dddmp", "dot"):
            self._session.dump(os.fsencode(filename), form, nodes)
        else:
            raise ValueError(f"the file types are json, dddmp, dot, pdf, png and svg, not {form!r}")

    def _load(self, loader: Callable[..., _Loaded],
              *filenames: Path) -> tuple[list[tuple[str, Function]], dict[str, float]]:
        for filename in filenames:
            os.stat(filename)  # For the exception that Python's users expect of a missing file.
        try:
            nodes, probabilities, notices = loader(*map(os.fsencode, filenames))
        finally:
            self._variables.refresh()
        for notice in notices:
            warnings.warn(decode(notice), stacklevel=3)
        return ([(decode(name), Function(node, self)) for name, node in nodes],
                {decode(name): p for name, p in probabilities.items()})

    def load(self, filename: Path) -> Any:
        """A list of the roots of a JSON or DDDMP file, or of the one function of a stream.

        As in `dd`, a JSON file that was dumped from a dict gives a dict.
        """
        if not _dd_json.is_json(filename):
            return [u for _, u in self._load(self._session.load_diagram, filename)[0]]
        nodes, keys = _dd_json.load(self._session, self._variables, filename)
        roots = [Function(node, self) for node in nodes]
        return roots if keys is None else dict(zip(keys, roots))

    def load_cnf(self, filename: Path) -> Function:
        """The solutions of a feature model, DIMACS or OPB file, as `bddcnf` finds them."""
        [(_, solutions)], _ = self._load(self._session.load_cnf, filename)
        return solutions

    def load_circuit(self, filename: Path, *libraries: Path) -> dict[str, Function]:
        """The outputs of a BENCH, BLIF, PLA, AIGER or Verilog file, in an order chosen for it.

        The libraries are Liberty or genlib files, for the cells that it does not define.
        """
        outputs, _ = self._load(
            lambda path, *cells: self._session.load_circuit(path, cells), filename, *libraries)
        return dict(outputs)

    def load_fault_tree(self, filename: Path, *more: Path, mission_time: float = 8760,
                        probabilities: bool = True) -> _FaultTree:
        """The top events of an Open-PSA model, and the probabilities of its basic events.

        The model may be in several files. `mission_time` is in hours. With `probabilities=False`
        the model need not have any, and none are returned.
        """
        if not 0 <= mission_time < math.inf:
            raise ValueError("mission_time is a number of hours")
        tops, chances = self._load(
            lambda *paths: self._session.load_fault_tree(paths, mission_time, probabilities),
            filename, *more)
        return dict(tops), chances


def _check_order(levels: Mapping[str, int], variables: int) -> None:
    if sorted(levels.values()) != list(range(variables)):
        raise ValueError("an order gives each variable a different level, from 0")


def _truth(value: object) -> bool:
    if value not in (False, True):
        raise TypeError(f"expected a truth value, a name or a Function, not {value!r}")
    return bool(value)


def reorder(bdd: BDD, order: Mapping[str, int] | None = None) -> None:
    """See `BDD.reorder`."""
    bdd.reorder(order)


def image(trans: Function, source: Function, rename: Mapping[str, str], qvars: Iterable[str],
          forall: bool = False) -> Function:
    """Quantifies `qvars` in `trans & source`, and then renames."""
    return trans.bdd.let(rename, _product(trans, source, qvars, forall))


def preimage(trans: Function, target: Function, rename: Mapping[str, str], qvars: Iterable[str],
             forall: bool = False) -> Function:
    """Renames in `target`, and then quantifies `qvars` in its conjunction with `trans`."""
    return _product(trans, trans.bdd.let(rename, target), qvars, forall)


def _product(u: Function, v: Function, qvars: Iterable[str], forall: bool) -> Function:
    return u.bdd.forall(qvars, u & v) if forall else u.bdd.and_exists(u, v, qvars)


def copy_vars(source: BDD, target: BDD) -> None:
    """Declares the variables of `source` in `target`, at the same levels."""
    target._variables.declare_at(source.var_levels)


def copy_bdd(u: Function, target: BDD) -> Function:
    """See `BDD.copy`."""
    return u.bdd.copy(u, target)
