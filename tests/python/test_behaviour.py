"""Errors, signals, threads, lifetimes and caps."""

import errno
import functools
import gc
import multiprocessing
import operator
import os
import signal
import subprocess
import sys
import threading
from collections.abc import Callable
from concurrent.futures import ThreadPoolExecutor
from pathlib import Path

import pytest

import bddstream
from bddstream import BDD, Function


def crossed(bdd: BDD, pairs: int, first: int = 0) -> Function:
    """x0 <=> y0, and so on, with every x above every y: 3 * 2^pairs nodes."""
    return functools.reduce(operator.and_, (bdd.var(f"x{i}").equiv(bdd.var(f"y{i}"))
                                            for i in range(first, first + pairs)))


def declare_pairs(bdd: BDD, pairs: int) -> BDD:
    bdd.declare(*(f"{side}{i}" for side in "xy" for i in range(pairs)))
    return bdd


def test_mistakes_raise(tmp_path: Path) -> None:
    bdd, other = declare_pairs(BDD(), 1), declare_pairs(BDD(), 1)
    x = bdd.var("x0")
    mistakes: list[Callable[[], object]] = [
        lambda: bdd.var("q"), lambda: x & other.var("x0"), lambda: other.count(x),
        lambda: x.count(0), lambda: bdd.apply("nand", x, x), lambda: BDD(memory="1K"),
        lambda: BDD(memory="much"), lambda: bdd.reorder({"x0": 0}),
        lambda: bdd.weighted_count(x, {"x0": 2}), lambda: bdd.marginals(bdd.false),
        lambda: bdd.dump(tmp_path / "u.p")]
    for mistake in mistakes:
        with pytest.raises(ValueError):
            mistake()
    with pytest.raises(OverflowError):
        bdd.weighted_count(x, {"x0": (1, 10**400)})
    with pytest.raises(FileNotFoundError):
        bdd.read(tmp_path / "missing")
    (tmp_path / "bad.cnf").write_bytes(b"p cnf 1 1\n\xff 0\n")
    with pytest.raises(bddstream.Error, match="bad.cnf:2"):
        bdd.load_cnf(tmp_path / "bad.cnf")
    assert x != other.var("x0") and (x | bdd.var("y0")).count() == 3


def test_functions_and_iterators_outlive_their_manager_and_are_lazy() -> None:
    bdd = declare_pairs(BDD(), 1000)
    u = functools.reduce(operator.xor, map(bdd.var, reversed(bdd.vars)))
    solutions, samples = bdd.pick_iter(u), bdd.sample_iter(u)
    del bdd
    gc.collect()
    assert (~u).count() == 2**1999
    del u
    gc.collect()
    assert sum(next(solutions).values()) % 2 == sum(next(samples).values()) % 2 == 1


def test_ctrl_c_stops_an_endless_operation_while_other_threads_run() -> None:
    bdd = declare_pairs(BDD(memory="64M", disk="4G"), 32)
    u, v = crossed(bdd, 16), crossed(bdd, 16, first=16)
    victims = [crossed(bdd, 2)]

    def meanwhile() -> None:
        victims.clear()  # This must not wait for the operation.
        os.kill(os.getpid(), signal.SIGINT)

    before = signal.signal(signal.SIGINT, signal.default_int_handler)
    with pytest.raises(KeyboardInterrupt):
        threading.Timer(0.2, meanwhile).start()
        u & v
    signal.signal(signal.SIGINT, before)
    assert (u & crossed(bdd, 1, first=16)).count() == 2**17


def test_threads_share_a_manager_or_have_caps_of_their_own() -> None:
    shared = declare_pairs(BDD(), 18)
    managers = [declare_pairs(BDD(memory="8M"), 18), shared, shared]
    with ThreadPoolExecutor(len(managers)) as pool:
        assert list(pool.map(lambda bdd: crossed(bdd, 17).count(), managers)) == [2**17] * 3
    assert managers[0].statistics()["sweeps"] > 0


def test_a_full_disk_raises_and_loses_nothing(tmp_path: Path) -> None:
    bdd = declare_pairs(BDD(memory="8M", disk="1M", tmpdir=tmp_path), 24)
    u = crossed(bdd, 12)
    with pytest.raises(OSError) as raised:
        u & crossed(bdd, 12, first=12)
    assert raised.value.errno == errno.ENOSPC
    assert u.count() == 2**12 and not list(tmp_path.iterdir())


def test_the_process_grows_by_no_more_than_the_cap() -> None:
    script = Path(__file__).parents[2] / "bench" / "programs" / "from_python.py"
    words = subprocess.check_output([sys.executable, "-B", script, "hwb", "32", "16M"], text=True)
    assert words.split() == [str(2**31), "within", "16M"]


def test_a_fork_waits_for_the_operations_of_other_threads() -> None:
    bdd = declare_pairs(BDD(), 12)
    done = threading.Event()

    def keep_busy() -> None:
        while not done.is_set():
            crossed(bdd, 12)
            bdd.collect_garbage()

    def check() -> None:
        signal.alarm(20)
        assert crossed(bdd, 8).count() == 2**8

    worker = threading.Thread(target=keep_busy)
    worker.start()
    children = [multiprocessing.get_context("fork").Process(target=check) for _ in range(6)]
    for child in children:
        child.start()
    done.set()
    worker.join()
    for child in children:
        child.join()
    assert [child.exitcode for child in children] == [0] * 6


def test_processes_each_get_right_answers_from_functions_on_disk() -> None:
    bdd = declare_pairs(BDD(memory="8M"), 18)
    inherited = crossed(bdd, 17)
    assert bdd.statistics()["sweeps"] > 0

    def check(first: int) -> None:
        for pairs in (16, 17):
            assert crossed(bdd, pairs, first).count() == 2**pairs
        assert (inherited & crossed(bdd, 1, first=17)).count() == 2**18

    context = multiprocessing.get_context("fork")
    children = [context.Process(target=check, args=(first,), daemon=True) for first in (0, 1)]
    for child in children:
        child.start()
    check(1)
    for child in children:
        child.join(60)
    assert [child.exitcode for child in children] == [0, 0]
