"""Function at every size: tiny and middling operations, ample memory, and building by nodes."""

from harness.model import DATA, Comparison, Job, Target
from harness.problems import touching

_PYTHON = ('PYTHONPATH="$(dirname "$(command -v bddstrm)")/../python" '
           '/usr/bin/python3 -B "$ROOT"/bench/programs/library_jobs.py')
_NETWORK = "networks/t-cell-receptor.bnet"
_REACHED = "11000832614400"  # After 154 steps, by BuDDy.


def _from_python(work: str, memory: str, answer: int) -> Job:
    return Job(f"{work} from Python in {memory}", f"{_PYTHON} {memory} {work}", str(answer),
               warm_up=touching(512))


def _components(bits: int) -> Comparison:
    """BuDDy's table is small, which keeps it in the processor's caches."""
    answer = str(2**(bits - 3))
    return Comparison(
        "tiny-operations",
        Job(f"components {bits}", f"function_checking components {bits}", answer),
        Job(f"BuDDy components {bits}", f"buddy_checking components {bits} 10000", answer),
        goal=1.2)


def _network() -> list[Target]:
    if not (DATA / _NETWORK).exists():
        return []
    work = f'network "$DATA"/{_NETWORK} 154'
    buddy = Job("BuDDy network", f"buddy_checking {work} 1000000", _REACHED, warm_up=touching(128))
    from_python = Job("network from Python", f"{_PYTHON} 1G {work}", _REACHED)
    from_cpp = Job("network from C++", f"function_checking {work}", _REACHED)
    return [Comparison("middling-operations", from_python, buddy, goal=1.5),
            Comparison("middling-operations-cpp", from_cpp, buddy, goal=1.5)]


def targets(quick: bool) -> list[Target]:
    factor, products = (9, 67_592) if quick else (11, 1_004_348)
    word = 16 if quick else 18
    multiply = [_from_python(f"products {factor}", cap, products) for cap in ("64M", "512M", "4G")]
    halves = [_from_python(f"halves {word}", cap, 2**word) for cap in ("16M", "4G")]
    return [_components(14 if quick else 17), *_network(),
            Comparison("ample-memory-512M", multiply[1], multiply[0], goal=1 / 1.2),
            Comparison("ample-memory-4G", multiply[2], multiply[0], goal=1 / 1.2),
            Comparison("node-by-node", halves[0], halves[1], goal=1 / 3)]
