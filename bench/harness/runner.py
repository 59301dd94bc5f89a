"""Runs jobs in alternating rounds, and checks every answer."""

import os
import subprocess
import sys
import tempfile
from collections import defaultdict
from collections.abc import Sequence
from dataclasses import replace
from pathlib import Path

from harness.measure import SHELL, measure
from harness.model import DATA, ROOT, Job, Run, Study, Target
from harness.report import failure

UNTIMED_SECONDS = 900


class Runner:
    def __init__(self, build: Path, scratch: Path) -> None:
        self.runs: dict[str, list[Run]] = defaultdict(list)
        self._scratch = scratch
        self._inputs = scratch / "inputs"
        self._inputs.mkdir()
        self._prepared = {""}
        self._environment = os.environ | {
            "PATH": f"{build}/bin:{build}/bench:{os.environ['PATH']}",
            "ROOT": str(ROOT), "DATA": str(DATA), "INPUTS": str(self._inputs),
            "TMPDIR": str(scratch), "LC_ALL": "C", "MAKEFLAGS": "",
        }

    def run_rounds(self, targets: Sequence[Target], rounds: int, repeat_under: float) -> None:
        """A round runs each job once. One that failed or took long is not run again."""
        for number in range(rounds):
            for target in targets:
                if number > 0 and isinstance(target, Study) and target.once:
                    continue
                for job in target.jobs:
                    runs = self.runs[job.name]
                    settled = any(run.failure or run.wall > repeat_under for run in runs)
                    is_due = not (job.only_after and failure(self.runs[job.only_after]))
                    if len(runs) <= number and is_due and not settled:
                        runs.append(self._run(job))
                        print(f"{job.name}: {runs[-1].wall:.2f} s, {runs[-1].each_mib:.0f} MiB",
                              runs[-1].failure, file=sys.stderr)

    def _run(self, job: Job) -> Run:
        if job.seconds_by:
            job = replace(job, seconds=job.seconds_by(self.runs))
        if job.setup not in self._prepared:
            done, said = self._untimed(job.setup, self._inputs)
            if not done:
                return Run(0, 0, 0, 0, 0, f"setup failed: {said}", wrong=True)
            self._prepared.add(job.setup)
        with tempfile.TemporaryDirectory(dir=self._scratch) as folder:
            self._untimed(job.warm_up, Path(folder))
            run = measure(job, Path(folder), self._environment)
            return run if run.failure else self._checked(job, run, Path(folder))

    def _checked(self, job: Job, run: Run, folder: Path) -> Run:
        done, answer = self._untimed(job.answer, folder)
        if done and job.accepts(answer):
            return replace(run, answer=answer)
        return replace(run, answer=answer, wrong=True, failure=f"wrong answer {answer[:200]!r}")

    def _untimed(self, command: str, folder: Path) -> tuple[bool, str]:
        """Returns whether the command succeeded, and its output or else its errors."""
        result = subprocess.run(["timeout", str(UNTIMED_SECONDS), *SHELL, command], cwd=folder,
                                env=self._environment, stdin=subprocess.DEVNULL,
                                capture_output=True, text=True, errors="replace")
        done = result.returncode == 0
        return done, (result.stdout if done else result.stderr).strip()
