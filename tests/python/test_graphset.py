"""GraphSet and setset, against brute force and the figures of Graphillion's tutorial."""

import collections
import copy
import io
import itertools
import math
import pickle
import random
import shutil
from collections.abc import Callable, Iterable
from pathlib import Path
from typing import Any

import pytest

import bddstream
from bddstream.graphset import GraphSet, setset
from bddstream.graphset import tutorial as tl

Graph = frozenset[tuple[int, int]]
LADDER = [(1, 2), (1, 4), (2, 3), (2, 5), (3, 6), (4, 5), (5, 6)]


def members(sets: Iterable[Any]) -> set[frozenset[Any]]:
    return {frozenset(one) for one in sets}


def subsets_of(items: list[Any]) -> list[frozenset[Any]]:
    return [frozenset(c) for k in range(len(items) + 1) for c in itertools.combinations(items, k)]


class Shape:
    """What the definitions need to know of a subgraph."""

    def __init__(self, edges: Graph, vertices: set[int]) -> None:
        self.edges = edges
        self.degree = {v: sum(v in edge for edge in edges) for v in vertices}
        self.part = {v: frozenset([v]) for v in vertices}
        for u, v in edges:
            both = self.part[u] | self.part[v]
            self.part.update(dict.fromkeys(both, both))
        self.parts = set(self.part.values())
        self.pieces = {part for part in self.parts if len(part) > 1}
        self.is_forest = len(edges) + len(self.parts) == len(vertices)
        self.degrees = set(self.degree.values())
        self.is_tree = self.is_forest and len(self.pieces) == 1
        self.is_path = self.is_tree and max(self.degrees) <= 2
        self.is_cycle = len(self.pieces) == 1 and self.degrees <= {0, 2}

    def has_groups(self, *groups: list[int]) -> bool:
        homes = [self.part[group[0]] for group in groups]
        return (len(set(homes)) == len(groups) and self.pieces <= set(homes)
                and all(home >= set(group) for home, group in zip(homes, groups)))


def definitions(edges: list[Any], a: int, b: int) -> list[tuple[GraphSet, Callable[[Shape], bool]]]:
    G = GraphSet
    return [
        (G.paths(a, b), lambda s: s.is_path and s.degree[a] == s.degree[b] == 1),
        (G.paths(a, is_hamilton=True),
         lambda s: s.is_path and s.degree[a] == 1 and 0 not in s.degrees),
        (G.paths(a, a), lambda s: False),
        (G.cycles(), lambda s: s.is_cycle),
        (G.trees(), lambda s: s.is_tree),
        (G.trees(a), lambda s: s.is_forest and s.has_groups([a])),
        (G.trees(a, True), lambda s: s.is_tree and len(s.parts) == 1),
        (G.forests([a, b]), lambda s: s.is_forest and s.has_groups([a], [b])),
        (G.forests([a, b], True),
         lambda s: s.is_forest and s.has_groups([a], [b]) and len(s.parts) == 2),
        (G.connected_components([a, b]), lambda s: s.has_groups([a, b])),
        (G.cliques(3), lambda s: s.is_cycle and len(s.edges) == 3),
        (G.matchings(), lambda s: max(s.degrees) <= 1),
        (G.perfect_matchings(), lambda s: s.degrees == {1}),
        (G.k_matchings(2), lambda s: max(s.degrees) <= 2),
        (G.k_factors(2), lambda s: s.degrees == {2}),
        (G.b_matchings({a: 1, b: 2}), lambda s: all({*e} == {a, b} for e in s.edges)),
        (G.f_factors({a: 1, b: 1}), lambda s: [{*e} for e in s.edges] == [{a, b}]),
        (G.steiner_trees([a, b]), lambda s: s.is_forest and s.has_groups([a, b])),
        (G.steiner_cycles([a, b]), lambda s: s.is_cycle and s.has_groups([a, b])),
        (G.steiner_paths([a, b]), lambda s: s.is_path and s.has_groups([a, b])),
        (G.partitions(2, 3), lambda s: 2 <= len(s.parts) <= 3 and s.edges == {
            (u, v) for u, v in edges if u in s.part[v]}),
        (G.graphs(degree_constraints={a: range(0, 9, 2)}, num_edges=range(2, 5)),
         lambda s: s.degree[a] % 2 == 0 and 2 <= len(s.edges) <= 4),
        (G.graphs(linear_constraints=[([(*edges[0], -1.5), edges[1][::-1]], (-0.5, 0.5))]),
         lambda s: (edges[0] in s.edges) == (edges[1] in s.edges)),
        (G.trees().matchings(), lambda s: len(s.edges) == 1),
        (G({"include": edges[:1], "exclude": edges[1:2]}).including(a).excluding(b),
         lambda s: s.edges & {*edges[:2]} == {edges[0]} and s.degree[a] > 0 == s.degree[b]),
    ]


@pytest.mark.parametrize("seed", range(6))
def test_constructors_meet_their_definitions(seed: int) -> None:
    draw = random.Random(seed)
    edges = draw.sample(list(itertools.combinations(range(5 + seed % 3), 2)), 8)
    vertices = {v for edge in edges for v in edge}
    a, b = draw.sample(sorted(vertices), 2)
    GraphSet.set_universe(edges, "as-is" if seed % 2 else "greedy")
    shapes = [Shape(graph, vertices) for graph in subsets_of(edges)]
    for number, (graphs, holds) in enumerate(definitions(edges, a, b)):
        assert members(graphs) == {s.edges for s in shapes if holds(s)}, number
    chances = {edge: draw.choice([0.3, 0.9, 1]) for edge in edges}
    joined = [s.edges for s in shapes if a in s.part[b]]
    wanted = sum(math.prod(p if e in g else 1 - p for e, p in chances.items()) for g in joined)
    assert GraphSet.reliability(chances, [a, b]) == pytest.approx(wanted)
    assert GraphSet(joined).probability(chances) == pytest.approx(wanted)


@pytest.mark.parametrize("seed", range(8))
def test_setset_meets_its_definitions(seed: int) -> None:
    draw = random.Random(seed)
    elements: list[Any] = [1, "1", (2, 3), "a b", 5]
    setset.set_universe(elements)
    every = subsets_of(elements)
    a, b = set(draw.sample(every, 12)), set(draw.sample(every[1:12], 2))
    f, g = setset(a), setset(b)
    costs = {element: draw.randint(-3, 5) for element in elements}
    divided = {s for s in every if all(not s & y and s | y in a for y in b)}
    for made, wanted in [
        (f | g, a | b), (f & g, a & b), (f - g, a - b), (f ^ g, a ^ b), (~f, set(every) - a),
        (f / g, divided), (f % g, a - {s | y for s in divided for y in b}),
        (f.join(g), {x | y for x in a for y in b}), (f.meet(g), {x & y for x in a for y in b}),
        (f.subsets(g), {x for x in a if any(x <= y for y in b)}),
        (f.non_supersets(g), {x for x in a if not any(x >= y for y in b)}),
        (f.supersets("1"), {x for x in a if "1" in x}),
        (f.maximal(), {x for x in a if not any(x < y for y in a)}),
        (g.hitting(), {s for s in every if all(s & y for y in b)}),
        (f.smaller(2) | f.larger(3), {x for x in a if len(x) not in (2, 3)}),
        (f.cost_eq(costs, 2), {x for x in a if sum(costs[e] for e in x) == 2}),
        (f.add_some_element(), {s for s in every for x in a if x < s and len(s - x) == 1}),
        (f.remove_some_element(), {x - {e} for x in a for e in x}),
        (f.remove_add_some_elements(),
         {s for s in every for x in a if len(s - x) == len(x - s) == 1}),
    ]:
        assert members(made) == wanted and made.len() == len(wanted)
    assert [sum(costs[e] for e in x) for x in f.max_iter(costs)] == sorted(
        (sum(costs[e] for e in x) for x in a), reverse=True)
    assert collections.Counter(map(frozenset, f.rand_iter())) == collections.Counter(a)


def test_changes_in_place() -> None:
    GraphSet.set_universe(LADDER)
    graphs = GraphSet([[(1, 2), (4, 1)], [(2, 3)]])
    before = copy.copy(graphs)
    graphs.add((1, 2))
    assert repr(graphs.including(3)) == "GraphSet([[(1, 2), (2, 3)]])"
    graphs.remove(1)
    graphs.flip((6, 5))
    assert graphs == GraphSet([[(5, 6)], [(2, 3), (5, 6)]]) != before
    assert [(5, 6)] in graphs and (3, 2) in graphs and 1 not in graphs
    assert {len(graphs.pop()), len(graphs.pop())} == {1, 2} and not graphs
    refused: list[Callable[[], object]] = [
        graphs.pop, lambda: graphs.remove([]), lambda: graphs.including(9),
        lambda: GraphSet([[(1, 6)]]), lambda: GraphSet.paths(1, 9), lambda: before.probability({}),
        lambda: GraphSet.set_universe([(1, 2), (2, 1)])]
    for call in refused:
        with pytest.raises(KeyError):
            call()
    GraphSet.set_universe(LADDER[1:])
    with pytest.raises(ValueError, match="different universes"):
        before | GraphSet()


def test_whole_costs_are_never_rounded() -> None:
    GraphSet.set_universe([(1, 2), (2, 3)])
    graphs = GraphSet({})
    assert graphs.cost_le({(1, 2): 2**52, (2, 3): 1}, 2**52).len() == 3
    with pytest.raises(OverflowError):
        graphs.cost_le({(1, 2): 2**60, (2, 3): 1}, 2**60)
    with pytest.raises(OverflowError):
        GraphSet.graphs(linear_constraints=[([(1, 2, 2**60), (2, 3, 1)], (0, 2**60))])


def test_files(tmp_path: Path) -> None:
    GraphSet.set_universe(LADDER)
    paths, cycles = GraphSet.paths(1, 6), GraphSet.cycles()
    for mode in ("", "b"):
        with open(tmp_path / "two", "w" + mode) as file:
            paths.dump(file)
            cycles.dump(file)
        with open(tmp_path / "two", "r" + mode) as file:
            assert [GraphSet.load(file), GraphSet.load(file)] == [paths, cycles]
    assert pickle.loads(pickle.dumps(paths)) == paths
    assert (GraphSet().dumps(), GraphSet([[]]).dumps()) == ("B\n.\n", "T\n.\n")
    paths.write_stream(tmp_path / "paths.bdd")
    assert "1--2" in (tmp_path / "paths.bdd").read_text()

    foreign = "12 3 B T\n8 1 12 T\n.\n"
    with pytest.raises(ValueError, match="as-is"):
        GraphSet.loads(foreign)
    GraphSet.set_universe(LADDER, traversal="as-is")
    assert GraphSet.loads(foreign) == GraphSet([[(1, 2)], [(2, 3)]])
    with pytest.raises(bddstream.Error, match="the text:1"):
        GraphSet.load(io.BytesIO(b"1 8 B T\n.\n"))


def test_networkx(monkeypatch: pytest.MonkeyPatch) -> None:
    nx = pytest.importorskip("networkx")
    grid = nx.grid_2d_graph(3, 3)
    grid.edges[(0, 0), (0, 1)]["weight"] = 9
    GraphSet.set_universe(grid)
    paths = GraphSet.paths((0, 0), (2, 2))
    assert len(paths) == 12 and len(paths.excluding((1, 1))) == 2
    assert nx.path_graph([(0, 0), (0, 1), (0, 2), (1, 2), (2, 2)]) in paths
    monkeypatch.setitem(GraphSet.converters, "to_graph", nx.Graph)
    assert next(paths.min_iter()).has_edge((0, 0), (1, 0))
    with pytest.raises(TypeError, match="undirected"):
        GraphSet.set_universe(grid.to_directed())


@pytest.mark.skipif(shutil.which("dot") is None, reason="needs Graphviz")
def test_a_picture_keeps_labels_as_text() -> None:
    GraphSet.set_universe([('a"]\\', "<b>"), ("<b>", 3)])
    svg = GraphSet.paths("<b>", 3).draw()._repr_svg_()
    assert svg.count('stroke="crimson"') == 1 and "a&quot;]\\<" in svg and "&lt;b&gt;" in svg


def test_the_tutorials_paths() -> None:
    GraphSet.set_universe(tl.grid(8, 8))
    paths = GraphSet.paths(1, 81)
    assert len(paths) == 3266598486981642
    treasure_paths = paths.including(GraphSet.paths(1, 64).excluding(18)).including(18)
    assert len(treasure_paths) == 789438891932744 and treasure_paths < paths
    assert tl.how_many_turns([(1, 2), (2, 11), (11, 12), (12, 13)]) == 2


def test_the_tutorials_power_flows(capsys: pytest.CaptureFixture[str]) -> None:
    GraphSet.set_universe(tl.grid(8, 8, 0.37))
    generators = [1, 9, 73, 81]
    forests = GraphSet.forests(roots=generators, is_spanning=True)
    assert len(forests) == 54060425088
    too_large = GraphSet()
    for root in generators:
        too_large |= GraphSet.trees(root=root).larger(23)
    safe = forests.excluding(too_large)
    assert len(safe) == 294859080
    assert len(safe.blocking().minimal().smaller(5)) == 767
    tl.draw(safe.choice())
    picture = capsys.readouterr().out
    assert picture.count("--") + picture.count("|") == 81 - 4
