"""Families of subgraphs of one undirected graph."""

from __future__ import annotations

import functools
import os
from collections.abc import Callable, Hashable, Iterable, Mapping, Sequence
from typing import Any, ClassVar, Generic, ParamSpec, cast

from .. import _native
from .._native import Family
from ._constraints import Linear, Numbers, search
from ._picture import Picture
from ._sets import Sets
from ._universe import Edge, GraphUniverse, Limits, Vertex, numbered

P = ParamSpec("P")


class _Constructor(Generic[P]):
    """A static method. Called on an object, it selects from that object's graphs."""

    def __init__(self, static: Callable[P, GraphSet]) -> None:
        self._function: Callable[P, GraphSet] = getattr(static, "__func__")

    def __get__(self, graphs: GraphSet | None, owner: type) -> Callable[P, GraphSet]:
        @functools.wraps(self._function)
        def construct(*args: P.args, **kwargs: P.kwargs) -> GraphSet:
            made = self._function(*args, **kwargs)
            return made if graphs is None else made & graphs
        return construct


def _edges_of(graph: Any) -> Iterable[Edge]:
    """Takes a NetworkX graph as it is, and anything else through the user's converter."""
    if not hasattr(graph, "is_directed"):
        edges: Iterable[Edge] = GraphSet.converters["to_edges"](graph)
        return edges
    if graph.is_directed():
        raise TypeError("a GraphSet holds undirected graphs; `bddgraph` takes directed ones")
    return list(graph.edges(data=True))


def _universe() -> GraphUniverse:
    return cast(GraphUniverse, GraphSet._current_universe())


def _search(within: GraphSet | None, shape: str, **constraints: Any) -> GraphSet:
    found = GraphSet._make(_universe(), search(_universe(), shape, **constraints))
    return found if within is None else found & within


def _everywhere(degrees: Numbers) -> dict[Vertex, Numbers]:
    return dict.fromkeys(_universe().vertices, degrees)


class GraphSet(Sets):
    """A set of subgraphs of the universe. A graph is a list of edges, and an edge is a pair."""

    converters: ClassVar[dict[str, Callable[[Any], Any]]] = {
        "to_graph": lambda edges: edges, "to_edges": lambda graph: graph}

    _universe_type = GraphUniverse
    _universe: GraphUniverse

    @staticmethod
    def set_universe(universe: Any, traversal: str = "greedy", source: Vertex = None, *,
                     memory: int | str | None = None, disk: int | str | None = None,
                     tmpdir: str | os.PathLike[str] | None = None, threads: int = 2) -> None:
        """Sets the graph, as a NetworkX graph or as edges `(u, v)` or `(u, v, weight)`.

        The traversal 'as-is' keeps the order of the edges. Graphillion's other traversals all mean
        that a good order is searched for, which needs no `source`. The limits are those of `BDD`.
        """
        if traversal not in ("as-is", "greedy", "bfs", "dfs"):
            raise ValueError(f"traversal is 'as-is', 'greedy', 'bfs' or 'dfs', not {traversal!r}")
        weights: dict[Edge, Any] = {}
        for u, v, *rest in _edges_of(universe):
            if (u, v) in weights or (v, u) in weights:
                raise KeyError(f"the edge {(u, v)!r} is in the universe twice")
            weight = rest[0] if rest else None
            weights[u, v] = weight.get("weight") if isinstance(weight, Mapping) else weight
        edges = list(weights)
        limits = Limits(memory, disk, tmpdir, threads)
        if traversal != "as-is":
            edges = [edges[i] for i in _native.edge_order(limits.session(), numbered(edges)[1])]
        made = GraphSet._current = GraphSet._universe_of(edges, limits)
        made.is_reordered = traversal != "as-is"
        made.weights = {var: weights[e] for var, e in enumerate(edges) if weights[e] is not None}

    @staticmethod
    def universe() -> Any:
        """The edges in the order that is in use, with the weights that were given."""
        weights = _universe().weights
        return GraphSet.converters["to_graph"]([(*edge, weights[var]) if var in weights else edge
                                                for var, edge in enumerate(_universe().elements)])

    def _elements_of(self, member: Any) -> Iterable[Edge]:
        return member if isinstance(member, (list, set, frozenset)) else _edges_of(member)

    def _edges(self, variables: Sequence[int]) -> list[Edge]:
        edges = [self._universe.elements[var] for var in variables]
        try:
            return sorted(edges)
        except TypeError:  # Vertices need not be comparable.
            return edges

    def _member(self, variables: Sequence[int]) -> Any:
        return GraphSet.converters["to_graph"](self._edges(variables))

    def _text(self, variables: Sequence[int]) -> str:
        return repr(self._edges(variables))

    def _is_vertex(self, thing: Any) -> bool:
        return (isinstance(thing, Hashable) and self._universe.find(thing) is None
                and thing in self._universe.vertices)

    def _meaning(self, thing: Any) -> tuple[bool, list[int]]:
        if self._is_vertex(thing):
            return False, self._universe.incident(thing)
        if isinstance(thing, (tuple, str, int, float)):
            return False, [self._universe.variable(thing)]
        return True, [self._universe.variable(edge) for edge in self._elements_of(thing)]

    def add(self, graph_or_edge: Any) -> None:
        """Adds a graph, or puts an edge into every graph."""
        if self._is_vertex(graph_or_edge):
            raise TypeError(f"{graph_or_edge!r} is a vertex, and not a graph or an edge")
        super().add(graph_or_edge)

    def flip(self, edge: Edge) -> None:
        """Takes the edge out of the graphs that have it, and puts it into the others."""
        self._family = self._family.flip_in_each(self._universe.variable(edge))

    def complement(self) -> GraphSet:
        """Each graph is replaced by the edges that it lacks."""
        return self._with(self._family.complement_each())

    def blocking(self) -> GraphSet:
        """All sets of edges that share an edge with every graph."""
        return self.hitting()

    def graph_size(self, size: int) -> GraphSet:
        return self._sized(size, size)

    def including(self, obj: Any) -> GraphSet:
        """The graphs that contain a vertex, an edge, a graph, or some graph of a GraphSet."""
        return self._containing(obj, True)

    def excluding(self, obj: Any) -> GraphSet:
        """The graphs that `including` does not give."""
        return self._containing(obj, False)

    def included(self, obj: Any) -> GraphSet:
        """The graphs that are contained in a graph, or in some graph of a GraphSet."""
        if isinstance(obj, GraphSet):
            return self.subgraphs(obj)
        is_graph, variables = self._meaning(obj)
        if not is_graph:
            raise TypeError(f"{obj!r} is not a graph or a GraphSet")
        return self._with(self._family.subsets(self._listed([variables])))

    def subgraphs(self, other: GraphSet) -> GraphSet:
        return self._fold(Family.subsets, [other])

    def non_subgraphs(self, other: GraphSet) -> GraphSet:
        return self._fold(Family.non_subsets, [other])

    def supergraphs(self, other: GraphSet) -> GraphSet:
        return self._fold(Family.supersets, [other])

    def non_supergraphs(self, other: GraphSet) -> GraphSet:
        return self._fold(Family.non_supersets, [other])

    def add_some_edge(self) -> GraphSet:
        return self._with_one_more()

    def remove_some_edge(self) -> GraphSet:
        return self._with_one_less()

    def remove_add_some_edges(self) -> GraphSet:
        return self._with_one_exchanged()

    def draw(self, graph: Any = None,
             pos: Mapping[Vertex, Sequence[float]] | None = None) -> Picture:
        """A picture of a graph on the universe, by default of `choice()`. `pos` places vertices."""
        variables = self._first() if graph is None else self._meaning(graph)[1]
        return Picture(self._universe.elements, set(variables), pos or {})

    @staticmethod
    def reliability(probabilities: Mapping[Any, float] | None,
                    terminals: Iterable[Vertex] | None) -> float:
        """The chance that the terminals, by default all vertices, are connected. An edge with no
        probability never fails. No diagram is built."""
        universe = _universe()
        chances = universe.numbers(probabilities or {}, 1)
        if not all(0 <= chance <= 1 for chance in chances):
            raise ValueError("a probability must be from 0 to 1")
        ends = [universe.vertices[v]
                for v in (universe.vertices if terminals is None else terminals)]
        return _native.reliability(universe.session, universe.ends, chances, ends)

    # The constructors. Each takes its graphs from `graphset`, if that is given.

    @_Constructor
    @staticmethod
    def graphs(vertex_groups: Iterable[Iterable[Vertex]] | None = None,
               degree_constraints: Mapping[Vertex, Numbers] | None = None,
               num_edges: Numbers | None = None, no_loop: bool = False,
               graphset: GraphSet | None = None,
               linear_constraints: Iterable[Linear] | None = None) -> GraphSet:
        """The graphs that meet all the constraints.

        The vertices of each group are connected to each other and to no other group. An empty group
        stands for one more component, and with any group there are no further ones. A degree or
        the number of edges is a number or a range. `no_loop` forbids cycles. A linear constraint
        is `(edges, (least, most))`, in which an edge weighs 1 or its third item.
        """
        groups = list(vertex_groups or ())
        return _search(graphset, "groups" if groups or no_loop else "any", groups=groups,
                       is_acyclic=no_loop, degrees=degree_constraints, edge_counts=num_edges,
                       linear=linear_constraints or ())

    @_Constructor
    @staticmethod
    def paths(terminal1: Vertex = None, terminal2: Vertex = None, is_hamilton: bool = False,
              graphset: GraphSet | None = None) -> GraphSet:
        """Simple paths. An end that is not given may be any vertex."""
        ends = [end for end in (terminal1, terminal2) if end is not None]
        return _search(graphset, "paths", ends=ends, is_spanning=is_hamilton)

    @_Constructor
    @staticmethod
    def cycles(is_hamilton: bool = False, graphset: GraphSet | None = None) -> GraphSet:
        return _search(graphset, "cycles", is_spanning=is_hamilton)

    @_Constructor
    @staticmethod
    def trees(root: Vertex = None, is_spanning: bool = False,
              graphset: GraphSet | None = None) -> GraphSet:
        """Trees. With a root, those that contain it, of which the empty graph is one."""
        if root is None or (is_spanning and root in _universe().vertices):
            return _search(graphset, "trees", is_spanning=is_spanning)
        return _search(graphset, "groups", groups=[[root]], is_acyclic=True)

    @_Constructor
    @staticmethod
    def forests(roots: Iterable[Vertex], is_spanning: bool = False,
                graphset: GraphSet | None = None) -> GraphSet:
        """Forests of one tree for each root. A root may stand alone."""
        roots = list(dict.fromkeys(roots))
        touched = range(1, 2 * len(_universe().ends) + 1)
        degrees = {v: touched for v in _universe().vertices.keys() - roots if is_spanning}
        return _search(graphset, "groups", groups=[[root] for root in roots], is_acyclic=True,
                       degrees=degrees)

    @_Constructor
    @staticmethod
    def connected_components(vertices: Iterable[Vertex],
                             graphset: GraphSet | None = None) -> GraphSet:
        """The connected graphs that contain the vertices."""
        return _search(graphset, "groups", groups=[vertices])

    @_Constructor
    @staticmethod
    def cliques(k: int, graphset: GraphSet | None = None) -> GraphSet:
        if k < 2:
            raise ValueError("a clique has at least two vertices")
        return _search(graphset, "groups", groups=[[]], degrees=_everywhere((0, k - 1)),
                       edge_counts=k * (k - 1) // 2)

    @_Constructor
    @staticmethod
    def matchings(graphset: GraphSet | None = None) -> GraphSet:
        return _search(graphset, "matchings")

    @_Constructor
    @staticmethod
    def perfect_matchings(graphset: GraphSet | None = None) -> GraphSet:
        return _search(graphset, "matchings", is_spanning=True)

    @_Constructor
    @staticmethod
    def k_matchings(k: int, graphset: GraphSet | None = None) -> GraphSet:
        """Each vertex has at most k edges."""
        return _search(graphset, "any", degrees=_everywhere(range(k + 1)))

    @_Constructor
    @staticmethod
    def b_matchings(b: Mapping[Vertex, int], graphset: GraphSet | None = None) -> GraphSet:
        """Each vertex v has at most b[v] edges, and none if it is not in b."""
        return _search(graphset, "any", degrees=_everywhere(0) | {v: range(b[v] + 1) for v in b})

    @_Constructor
    @staticmethod
    def k_factors(k: int, graphset: GraphSet | None = None) -> GraphSet:
        """Each vertex has exactly k edges."""
        return _search(graphset, "any", degrees=_everywhere(k))

    @_Constructor
    @staticmethod
    def f_factors(f: Mapping[Vertex, int], graphset: GraphSet | None = None) -> GraphSet:
        """Each vertex v has exactly f[v] edges, and none if it is not in f."""
        return _search(graphset, "any", degrees={**_everywhere(0), **f})

    @_Constructor
    @staticmethod
    def steiner_subgraphs(terminals: Iterable[Vertex],
                          graphset: GraphSet | None = None) -> GraphSet:
        return _search(graphset, "groups", groups=[terminals])

    @_Constructor
    @staticmethod
    def steiner_trees(terminals: Iterable[Vertex], graphset: GraphSet | None = None) -> GraphSet:
        return _search(graphset, "groups", groups=[terminals], is_acyclic=True)

    @_Constructor
    @staticmethod
    def steiner_cycles(terminals: Iterable[Vertex], graphset: GraphSet | None = None) -> GraphSet:
        return _search(graphset, "cycles", degrees=dict.fromkeys(terminals, 2))

    @_Constructor
    @staticmethod
    def steiner_paths(terminals: Iterable[Vertex], graphset: GraphSet | None = None) -> GraphSet:
        return _search(graphset, "paths", degrees=dict.fromkeys(terminals, (1, 2)))

    @_Constructor
    @staticmethod
    def partitions(num_comp_lb: int = 1, num_comp_ub: int | None = None) -> GraphSet:
        """For each division into connected parts, all the edges inside the parts."""
        most = len(_universe().vertices) if num_comp_ub is None else num_comp_ub
        return _search(None, "partitions", parts=range(num_comp_lb, most + 1))
