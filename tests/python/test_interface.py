"""What a program written for dd expects, the formulas, and the files."""

import os
import subprocess
from pathlib import Path

import pytest

import bddstream
from bddstream import BDD


def declared(names: str) -> BDD:
    bdd = BDD()
    bdd.declare(*names.split())
    return bdd


def command(line: str, folder: Path) -> str:
    path = f"{os.environ['BDDSTREAM_BUILD']}/bin:{os.environ['PATH']}"
    return subprocess.check_output(line, shell=True, cwd=folder, env={"PATH": path}, text=True)


def test_assignments_cover_what_is_asked_for() -> None:
    bdd = declared("x y z")
    u = bdd.add_expr(r"x \/ y")
    assert bdd.pick(u) == {"x": False, "y": True}
    assert list(bdd.pick_iter(u, [])) == [{"x": False, "y": True}, {"x": True}]
    assert [len(list(bdd.pick_iter(u, care))) for care in (None, "xyz")] == [3, 6]
    assert bdd.pick(bdd.false) is None and bdd.pick(bdd.true) == {}
    assert (u.count(), u.count(3), bdd.true.count(), bdd.false.count()) == (3, 6, 1, 0)


def test_nodes_have_regular_high_edges_and_one_terminal() -> None:
    bdd = declared("x y")
    u = bdd.add_expr("x & ~y")
    assert (u.negated, u.low, u.high, len(u)) == (True, bdd.true, bdd.var("y"), 3)
    assert bdd.succ(bdd.false) == (2, None, None) and int(bdd.false) == -1
    assert bdd.to_expr(bdd.add_expr("x & y")) == "ite(x, y, FALSE)"


@pytest.mark.parametrize("text, meaning", [
    ("~a & b | c ^ d => a <=> b", "(((((~a) & b) | c) ^ d) => a) <=> b"),
    ("a => b -> c", "(a => b) => c"),
    ("a - b - c # d", "a & !b & (c <-> d)"),
    (r"a /\ \E b, c: b \/ c => d", "a"),
    (r"\A a: ite(a, b, c || False) (* one *) \* two", "b && c"),
    (r"\S a / b, b / c: b & ~c", "a & ~b"),
    ("(" * 5000 + "a" + ")" * 5000, "a"),
], ids=range(7))
def test_formulas_group_as_in_dd(text: str, meaning: str) -> None:
    bdd = declared("a b c d")
    assert bdd.add_expr(text) == bdd.add_expr(meaning)


@pytest.mark.parametrize("text, message", [
    ("", "column 1: expected a variable, found the end"),
    ("a &\n (a", r"line 2, column 4: expected '\)'"),
    ("a a", "column 3: expected an operator"),
    ("a)", "column 2: expected an operator"),
    ("(a, a)", "column 3: expected an operator"),
    ("ite(a, a)", "column 9: expected ','"),
    ("a | q", "'q' is not declared"),
    ("@77", "no function"),
])
def test_a_wrong_formula_says_where(text: str, message: str) -> None:
    with pytest.raises(ValueError, match=message):
        declared("a").add_expr(text)


def test_images_of_a_counter() -> None:
    bdd = declared("a a' b b'")
    step = bdd.add_expr("(a' # a) & (b' <=> b # a)")
    one, two = bdd.add_expr("a & ~b"), bdd.add_expr("~a & b")
    assert bddstream.image(step, one, {"a'": "a", "b'": "b"}, {"a", "b"}) == two
    assert bddstream.preimage(step, two, {"a": "a'", "b": "b'"}, {"a'", "b'"}) == one


def test_sifting_finds_the_pairs() -> None:
    for by_itself in (False, True):
        bdd = declared(" ".join(f"{side}{i}" for side in "xy" for i in range(14)))
        assert bdd.configure(reordering=by_itself) == {"reordering": False}
        u = bdd.add_expr(" | ".join(f"x{i} & y{i}" for i in range(14)))
        assert (len(u) < 5000) == by_itself
        bddstream.reorder(bdd)
        assert len(u) < 100 and u.count() == 4**14 - 3**14
        assert all(bdd.var(bdd.var_at_level(level)).level == level for level in range(28))


def test_streams_pass_to_and_from_the_commands(tmp_path: Path) -> None:
    bdd = declared("c b")
    command("bddexpr 'a & ~b | c' -o named.bdd; bddprime 2 -o plain.bdd;"
            "bddexpr 'atmost(9, x1..x30)' --limit 100 -q -o partial.bdd || true", tmp_path)
    u = bdd.read(tmp_path / "named.bdd")
    assert u == bdd.add_expr("a & ~b | c")
    bdd.write(u, tmp_path / "out.bdd.gz")
    assert command("bddstrm xor --align named.bdd out.bdd.gz | bddcount", tmp_path) == "0\n"
    assert bdd.read(tmp_path / "plain.bdd") == bdd.var("x2")
    with pytest.raises(bddstream.Error, match="ends early"):
        bdd.read(tmp_path / "partial.bdd")


def test_dumps_and_pictures(tmp_path: Path) -> None:
    bdd = declared("x y z")
    u, v = bdd.add_expr("x & y | ~z"), bdd.add_expr("~y")
    bdd.dump(tmp_path / "two.dddmp", [u, v])
    other = declared("z")
    assert other.load(tmp_path / "two.dddmp") == [bdd.copy(u, other), bdd.copy(v, other)]
    bdd.dump(tmp_path / "all.dot")
    assert "digraph" in (tmp_path / "all.dot").read_text()
    bdd.dump(tmp_path / "u.svg", {"<u>": u})
    assert "&lt;u&gt;" in (tmp_path / "u.svg").read_text() and "<svg" in (u._repr_svg_() or "")


def test_problems_load_under_their_own_names(tmp_path: Path) -> None:
    bdd = BDD()
    (tmp_path / "f.cnf").write_text("c 1 a\np cnf 3 1\n1 -3 0\nx2 3 0\n")
    with pytest.warns(UserWarning, match="declares 1 clauses"):
        u = bdd.load_cnf(tmp_path / "f.cnf")
    assert u == bdd.add_expr("(a | ~x3) & (x2 ^ x3)")
    (tmp_path / "f.bench").write_text("INPUT(p)\nINPUT(a)\nOUTPUT(s)\nOUTPUT(c)\n"
                                      "s = XOR(a, p)\nn = NOT(p)\nc = AND(a, n)\n")
    outputs = bdd.load_circuit(tmp_path / "f.bench")
    assert outputs == {"s": bdd.add_expr("a ^ p"), "c": bdd.add_expr("a & ~p")}
    (tmp_path / "cells.genlib").write_text("GATE less 2 O=!A*B; PIN * UNKNOWN 1 999 1 0 1 0\n")
    (tmp_path / "f.v").write_text("module f(p, a, c); input p, a; output c;\n"
                                  "less g(.A(p), .B(a), .O(c)); endmodule\n")
    assert bdd.load_circuit(tmp_path / "f.v", tmp_path / "cells.genlib") == {"c": outputs["c"]}


def test_a_fault_tree_gives_its_probability_and_cut_sets(tmp_path: Path) -> None:
    events = "".join(f'<define-basic-event name="{name}"><float value="{p}"/></define-basic-event>'
                     for name, p in {"a": 0.5, "b": 0.25, "c": 0.125}.items())
    (tmp_path / "t.xml").write_text(
        '<opsa-mef><define-fault-tree name="t"><define-gate name="top"><or><event name="c"/>'
        '<and><event name="a"/><event name="b"/></and></or></define-gate>'
        f'{events}</define-fault-tree></opsa-mef>')
    bdd = BDD()
    tops, probabilities = bdd.load_fault_tree(tmp_path / "t.xml")
    assert tops == {"top": bdd.add_expr("a & b | c")}
    assert bdd.weighted_count(tops["top"], probabilities) == 1 - 0.875**2
    assert bdd.minimal(tops["top"]).count() == 2
    bare = tmp_path / "bare.xml"
    bare.write_text((tmp_path / "t.xml").read_text().replace('<float value="0.5"/>', ""))
    with pytest.raises(bddstream.Error, match="'a' has no probability"):
        bdd.load_fault_tree(bare)
    with pytest.warns(UserWarning, match="no probabilities are given"):
        assert bdd.load_fault_tree(bare, probabilities=False) == (tops, {})


def test_levels_may_be_given_in_any_order() -> None:
    bdd = BDD()
    assert [bdd.add_var("x", 2), bdd.add_var("y", 0)] == [2, 0]
    u = bdd.add_expr("x & ~y")
    assert (u.var, bdd.var("x").level) == ("y", 2)
    for name, level in [("z", 2), ("x", 1), ("z", -1)]:
        with pytest.raises(ValueError):
            bdd.add_var(name, level)
    assert [bdd.add_var("z", 1), bdd.add_var("w")] == [1, 3]
    assert [bdd.var_at_level(level) for level in range(4)] == list("yzxw")
    assert bdd.add_expr("x & z").var == "z" and u == bdd.cube({"x": True, "y": False})


def test_vars_stay_in_the_order_of_declaration() -> None:
    bdd, other = declared("a b c"), BDD()
    levels = bdd.vars
    bdd.reorder({"c": 0, "a": 1, "b": 2})
    bddstream.copy_vars(bdd, other)
    for seen in (levels, bdd.vars, other.vars, BDD(levels).vars):
        assert list(seen.items()) == [("a", 1), ("b", 2), ("c", 0)]


@pytest.mark.parametrize("form", ["dddmp", "json"])
def test_any_name_survives_a_dump(form: str, tmp_path: Path) -> None:
    names = ["a b", "a_b", ".x", "p#q=r|s", ' "t"\n', "\\x41", "\u00e9", "\udcff"]
    bdd, other = BDD(), BDD()
    bdd.declare(*names)
    roots = [bdd.var(name) & ~bdd.var("a b") for name in names]
    bdd.dump(tmp_path / f"u.{form}", roots)
    assert bdd.load(tmp_path / f"u.{form}") == roots and list(bdd.vars) == names
    assert other.load(tmp_path / f"u.{form}") == [bdd.copy(u, other) for u in roots]
    assert other.vars == bdd.vars


DD_JSON = """{
"level_of_var": {"x": 1, "y": 0},
"roots": {"u": -3, "none": -1},
"2": [1, "F", "T"],
"3": [0, -2, "T"]
}
"""


def test_json_is_laid_out_as_dd_reads_and_writes_it(tmp_path: Path) -> None:
    (tmp_path / "in.json").write_text(DD_JSON)
    bdd = BDD()
    roots = bdd.load(tmp_path / "in.json")
    assert roots == {"u": bdd.add_expr("x & ~y"), "none": bdd.false}
    bdd.dump(tmp_path / "out.json", roots)
    assert (tmp_path / "out.json").read_text() == DD_JSON


@pytest.mark.parametrize("old, new, message", [
    ('"T"]\n}', '"T"', "line 6"), ("-2,", "-3,", "node 3 refers to -3"),
    ('"u": -3', '"u": 9', "refers to 9"), ("[1,", "[7,", "level 7"),
    ('"y": 0', '"y": 1', "different level"), ('"roots"', '"tops"', '"roots"'),
    ('"F", ', "", '"2" is not a node')])
def test_wrong_json_is_refused(old: str, new: str, message: str, tmp_path: Path) -> None:
    (tmp_path / "bad.json").write_text(DD_JSON.replace(old, new))
    bdd = BDD()
    with pytest.raises(bddstream.Error, match=f"bad.json: .*{message}"):
        bdd.load(tmp_path / "bad.json")
    assert not bdd.vars
