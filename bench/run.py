#!/usr/bin/env python3
"""Builds the project, runs it and its peers in alternating runs, and reports the ratios."""

import argparse
import importlib
import json
import os
import pkgutil
import re
import signal
import subprocess
import sys
import tempfile
from dataclasses import asdict
from pathlib import Path

import workloads
from harness.model import ROOT, Runs, Target
from harness.report import report
from harness.runner import Runner


def parse_arguments() -> argparse.Namespace:
    parser = argparse.ArgumentParser(description=__doc__, allow_abbrev=False)
    add = parser.add_argument
    add("names", nargs="*", metavar="TARGET", help="a name, or its start up to a '-'")
    add("--list", action="store_true", help="show the targets and their jobs")
    add("--quick", action="store_true", help="smaller problems, for which the goals were not set")
    add("--rounds", type=int, default=3, metavar="N", help="runs of each job (3)")
    add("--repeat-under", type=float, default=30, metavar="SECONDS",
        help="a job that takes longer is run only once (30)")
    add("--build", type=Path, default=ROOT / "build", metavar="DIR", help="the build folder")
    add("--no-build", action="store_true", help="use the build folder as it is")
    add("--output", type=Path, metavar="DIR",
        help="for report.md, runs.json and plots (bench/results in the build folder)")
    return parser.parse_args()


def all_targets(quick: bool) -> list[Target]:
    found: list[Target] = []
    for module in pkgutil.iter_modules(workloads.__path__):
        found += importlib.import_module(f"workloads.{module.name}").targets(quick)
    return sorted(found, key=lambda t: re.sub(r"\d+", lambda number: number[0].zfill(9), t.name))


def choose(targets: list[Target], names: list[str]) -> list[Target]:
    if not names:
        return [target for target in targets if not target.on_request]
    chosen: dict[str, Target] = {}
    for name in names:
        matches = {t.name: t for t in targets if f"{t.name}-".startswith(f"{name}-")}
        if not matches:
            sys.exit(f"run.py: no target is called {name}; see --list")
        chosen |= matches
    return list(chosen.values())


def build(folder: Path) -> None:
    jobs = str(len(os.sched_getaffinity(0)))
    for arguments in (["-S", str(ROOT), "-B", str(folder)],
                      ["--build", str(folder), "-j", jobs, "--target", "bench"]):
        if subprocess.run(["cmake", *arguments], stdout=sys.stderr).returncode != 0:
            sys.exit("run.py: the build failed")
    if not (folder / "bench" / "buddy").exists():
        sys.exit("run.py: BuDDy is missing; install libbdd-dev")


def publish(targets: list[Target], runs: Runs, folder: Path) -> None:
    folder.mkdir(parents=True, exist_ok=True)
    figures = {name: [asdict(run) for run in done] for name, done in runs.items()}
    (folder / "runs.json").write_text(json.dumps(figures, indent=1))
    text = report(targets, runs, folder)
    (folder / "report.md").write_text(text)
    print(text, end="")


def all_went_well(targets: list[Target], runs: Runs) -> bool:
    return not any(run.wrong or (run.failure and not job.may_give_up)
                   for target in targets for job in target.jobs for run in runs[job.name])


def main() -> int:
    arguments = parse_arguments()
    targets = all_targets(arguments.quick)
    if arguments.list:
        for target in targets:
            names = [job.name for job in target.jobs]
            if len(names) > 3:
                names[2:] = [f"{len(names) - 2} more"]
            print(target.name + (" (on request)" if target.on_request else "") + ":",
                  "; ".join(names))
        return 0
    targets = choose(targets, arguments.names)
    if not arguments.no_build:
        build(arguments.build)

    signal.signal(signal.SIGTERM, signal.default_int_handler)
    with tempfile.TemporaryDirectory(prefix="bddstream-bench.") as scratch:
        runner = Runner(arguments.build.resolve(), Path(scratch))
        try:
            runner.run_rounds(targets, arguments.rounds, arguments.repeat_under)
        finally:  # An interrupted run still reports what it has measured.
            publish(targets, runner.runs, arguments.output or arguments.build / "bench" / "results")
    return 0 if all_went_well(targets, runner.runs) else 1


if __name__ == "__main__":
    sys.exit(main())
