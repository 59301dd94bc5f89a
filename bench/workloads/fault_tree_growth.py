"""How the time of bddfta grows when a fault tree has ten times as many basic events."""

from pathlib import Path

from harness.model import Job, Runs, Study, Target
from harness.report import failure, figure, table, wall

GOAL = 15

# Each is the body of an awk program that prints the gates over n events, with the options to run
# it with, and a line that the answer must have.
SHAPES = {
    "trains": ('gate(0, "or"); for (i = 0; i < n; i += 2) pair("and", i, i + 1); end("or")',
               "--cut-sets --importance", "order-2 {half}"),
    "barriers": ('gate(0, "and"); for (i = 0; i < n; i += 2) pair("or", i, i + 1); end("and")',
                 "--cut-sets --list 3", "order-{half} "),
    "neighbours": ('gate(0, "or"); for (i = 1; i < n; ++i) pair("and", i - 1, i); end("or")',
                   "--cut-sets", "order-2 {fewer}"),
    "vote": ('gate(0, "atleast min=\\"3\\""); for (i = 0; i < n; ++i) event(i); end("atleast")',
             "--cut-sets", "order-3 {triples}"),
    "many-tops": ('for (i = 0; i < n; i += 2) { gate(i, "or"); event(i); event(i + 1); end("or") }',
                  "--cut-sets", "probability 0.001999"),
}

PROGRAM = r"""function gate(i, op) { print "<define-gate name=\"g" i "\"><" op ">" }
function end(op) { print "</" op "></define-gate>" }
function event(i) { print "<basic-event name=\"e" i "\"/>" }
function pair(op, i, j) { print "<" op ">"; event(i); event(j); print "</" op ">" }
BEGIN { print "<opsa-mef>"; %s
  for (i = 0; i < n; ++i)
    print "<define-basic-event name=\"e" i "\"><float value=\"0.001\"/></define-basic-event>"
  print "</opsa-mef>" }"""


def _job(shape: str, n: int) -> Job:
    gates, options, line = SHAPES[shape]
    wanted = line.format(half=n // 2, fewer=n - 1, triples=n * (n - 1) * (n - 2) // 6)
    file = f"{shape}{n}.xml"
    return Job(f"bddfta on {shape} of {n} events", f'bddfta {options} "$INPUTS"/{file}',
               lambda said: wanted in said, answer="head -n 5 stdout",
               setup=f"awk -v n={n} '{PROGRAM % gates}' >{file}")


def targets(quick: bool) -> list[Target]:
    sizes = (50, 500) if quick else (5_000, 50_000)
    jobs = {shape: [_job(shape, n) for n in sizes] for shape in SHAPES}

    def report(runs: Runs, _: Path) -> str:
        rows = []
        for shape, pair in jobs.items():
            small, large = (runs[job.name] for job in pair)
            problem = failure(small) or failure(large)
            rows.append([shape, problem, "", ""] if problem else
                        [shape, *map(figure, (wall(small), wall(large),
                                              wall(large) / wall(small)))])
        return (table(["tree", *(f"seconds for {n:,}" for n in sizes), "ratio"], rows)
                + f"\n\nThe goal is a ratio of at most {GOAL}.")

    return [Study("fault-tree-growth", [job for pair in jobs.values() for job in pair], report)]
