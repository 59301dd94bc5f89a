#!/usr/bin/env bash
# The benchmark harness must notice wrong answers and passed limits.
# shellcheck source=tests/support/lib.sh
source "$(dirname "$0")/../support/lib.sh"
export PYTHONPATH=$ROOT/bench PYTHONDONTWRITEBYTECODE=1

expect_status 0 "$ROOT/bench/run.py" --list
expect_status 0 "$ROOT/bench/run.py" --list --quick

python3 - "$BUILD" <<'END'
import sys
from pathlib import Path

from harness.model import Comparison, Job, Run
from harness.problems import mult_counts
from harness.report import ratio
from harness.runner import Runner

peer = Job("peer", "echo 1", "1")
jobs = [Job("right", "echo 1", "1"),
        Job("wrong", "echo 2", "1"),
        Job("broken", "false | cat", ""),
        Job("slow", "sleep 60", "", seconds=0.05),
        Job("large", "exec 3>f; rm f; head -c 2M /dev/zero >&3; sleep 60; :", "", disk_mib=1),
        Job("greedy", "dd if=/dev/zero of=/dev/null bs=20M count=1", "", each_mib=16)]
runner = Runner(Path(sys.argv[1]), Path.cwd())
runner.run_rounds([Comparison(job.name, job, peer) for job in jobs], 2, 60)
failures = {name: [run.failure.split(" ")[:2] for run in runs] for name, runs in runner.runs.items()}
assert failures == {"peer": [[""], [""]], "right": [[""], [""]], "wrong": [["wrong", "answer"]],
                    "broken": [["status", "1"]], "slow": [["over", "0.05"]],
                    "large": [["over", "1"]], "greedy": [["a", "process"]]}, failures


def timed(*seconds):
    return [Run(wall, 0, 0, 0, 0) for wall in seconds]


assert ratio(timed(12), timed(1, 6, 4), lambda run: run.wall) == 3

counts = [sum(a * b >> bit & 1 for a in range(16) for b in range(16)) for bit in range(8)]
assert mult_counts(4)(" ".join(map(str, counts)))
counts[3] += 1
assert not mult_counts(4)(" ".join(map(str, counts)))
END
