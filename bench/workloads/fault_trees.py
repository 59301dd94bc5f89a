"""The Aralia fault trees against SCRAM: probabilities, minimal cut sets, and the two hardest."""

import math
from pathlib import Path

from harness.model import DATA, Comparison, Job, Runs, Study, Target
from harness.report import failure, figure, table, wall

BOUNDS_SECONDS = 20

# SCRAM lists cut sets after it has found them, and --no-report is only in its debug builds. So its
# report is cut off at the line with the figures, which spares it the time of the listing.
SCRAM = "{{ scram {options} \"$DATA\"/aralia/{file} || true; }} | grep -m 1 '<sum-of-products'"


def _rows() -> list[list[str]]:
    lines = (DATA / "aralia" / "expected.tsv").read_text().splitlines()
    return [line.split("\t") for line in lines if not line.startswith("#")]


def _figures(said: str, key: str) -> list[str]:
    """From our 'key value' lines, or from the attributes of SCRAM's."""
    words = said.replace("=", " ").replace('"', " ").split()
    return [value for word, value in zip(words, words[1:]) if word == key]


def _suite(name: str, rows: list[list[str]], count: bool, goal: float) -> Comparison:
    def is_right(said: str, key: str) -> bool:
        found = _figures(said, "probability")
        return (len(found) == len(rows)
                and all(math.isclose(float(ours), float(row[1]), rel_tol=1e-5)
                        for ours, row in zip(found, rows))
                and (not count or _figures(said, key) == [row[3] for row in rows]))

    ours = "\n".join(f'bddfta {"--cut-sets" * count} "$DATA"/aralia/{row[0]}' for row in rows)
    options = "--probability 1" + ("" if count else " --limit-order 1")
    peer = "\n".join(SCRAM.format(options=options, file=row[0]) for row in rows)
    what = f"{name} of {len(rows)} fault trees"
    return Comparison(f"aralia-{name}",
                      Job(f"bddfta, {what}", ours, lambda said: is_right(said, "cut-sets")),
                      Job(f"SCRAM, {what}", peer, lambda said: is_right(said, "products")), goal)


def _beyond_scram(files: list[str]) -> Study:
    """Each has BOUNDS_SECONDS, and the report shows the count or the bounds."""
    jobs = [Job(f"bddfta on {file}",
                f'bddfta --cut-sets --timeout {BOUNDS_SECONDS} "$DATA"/aralia/{file}',
                lambda said: said.startswith("probability"),
                answer="grep -E '^(probability|cut-sets)' stdout | xargs", statuses=(0, 3))
            for file in files]

    def report(runs: Runs, _: Path) -> str:
        return table(["tree", "seconds", "result"],
                     [[file, failure(runs[job.name]) or figure(wall(runs[job.name])),
                       runs[job.name][0].answer] for file, job in zip(files, jobs)])
    return Study("aralia-hard", jobs, report, once=True)


def targets(quick: bool) -> list[Target]:
    if not DATA.is_dir():
        return []
    rows = _rows()[:2] + [row for row in _rows() if row[0] == "das9209.xml"] if quick else _rows()
    return [_suite("probabilities", [row for row in rows if row[1] != "-"], False, 2),
            _suite("cut-sets", [row for row in rows if row[3] != "-"], True, 10),
            _beyond_scram([row[0] for row in rows if row[3] == "-"])]
