"""Times one command, and watches the memory and disk that all its processes take."""

import contextlib
import ctypes
import os
import re
import select
import signal
import stat
import subprocess
import time
from collections.abc import Iterator, Mapping
from pathlib import Path

from harness.model import Job, Run

MIB = 1 << 20
SHELL = ["bash", "-e", "-o", "pipefail", "-c"]


def _family(pid: int) -> Iterator[int]:
    yield pid
    with contextlib.suppress(OSError):
        for thread in os.listdir(f"/proc/{pid}/task"):
            for child in Path(f"/proc/{pid}/task/{thread}/children").read_text().split():
                yield from _family(int(child))


def _resident(pid: int) -> int:
    try:
        return int(Path(f"/proc/{pid}/statm").read_text().split()[1]) * os.sysconf("SC_PAGESIZE")
    except OSError:
        return 0


def _disk(folder: Path, pids: list[int]) -> int:
    """Bytes in the folder, and in the nameless files that the processes hold open."""
    blocks: dict[int, int] = {}
    places = [(top, names, True) for top, _, names in os.walk(folder)]
    for pid in pids:
        with contextlib.suppress(OSError):
            places.append((f"/proc/{pid}/fd", os.listdir(f"/proc/{pid}/fd"), False))
    for top, names, is_ours in places:
        for name in names:
            with contextlib.suppress(OSError):
                info = os.stat(f"{top}/{name}")
                if stat.S_ISREG(info.st_mode) and (is_ours or info.st_nlink == 0):
                    blocks[info.st_ino] = info.st_blocks
    return 512 * sum(blocks.values())


class _Watch:
    """Samples a family of processes until it ends or passes a limit."""

    def __init__(self, job: Job, folder: Path) -> None:
        self.job = job
        self.folder = folder
        self.each = self.together = self.disk = 0

    def sample(self, pids: list[int]) -> None:
        sizes = [_resident(pid) for pid in pids]
        self.each = max([self.each, *sizes])
        self.together = max(self.together, sum(sizes))
        self.disk = max(self.disk, _disk(self.folder, pids))

    def wait(self, pid: int) -> str:
        """Returns the limit that was passed, if any."""
        deadline = time.monotonic() + self.job.seconds
        with open(os.pidfd_open(pid), "rb", buffering=0) as ended:
            pause = 0.02
            while not select.select([ended], [], [], pause)[0]:
                before = time.process_time()
                self.sample(list(_family(pid)))
                # Sampling takes at most 2% of a core from the job.
                pause = min(max(0.02, 50 * (time.process_time() - before)), 1.0)
                if time.monotonic() > deadline:
                    return f"over {self.job.seconds:g} s"
                if self.disk > self.job.disk_mib * MIB:
                    return f"over {self.job.disk_mib:g} MiB of disk"
        return ""


def _kill(leader: int) -> None:
    members = list(_family(leader))
    os.killpg(leader, signal.SIGKILL)
    for pid in members:  # Some may have left the group.
        with contextlib.suppress(ProcessLookupError):
            os.kill(pid, signal.SIGKILL)


def _adopt_orphans() -> None:
    """Nobody waits for a process substitution, so its processor time would otherwise be lost."""
    set_child_subreaper = 36
    ctypes.CDLL(None).prctl(set_child_subreaper, 1, 0, 0, 0)


def _reap_group(leader: int) -> float:
    """Waits for what is left of a killed process group, and returns its processor time."""
    seconds = 0.0
    with contextlib.suppress(ChildProcessError):
        while True:
            usage = os.wait4(-leader, 0)[2]
            seconds += usage.ru_utime + usage.ru_stime
    return seconds


def _failure(job: Job, status: int, errors: str, each: float, together: float) -> str:
    if status not in job.statuses:
        return ": ".join([f"status {status}", *errors.splitlines()[:1]])
    if job.each_mib and each > job.each_mib:
        return f"a process took {each:.0f} MiB, over {job.each_mib:g}"
    if job.together_mib and together > job.together_mib:
        return f"the processes took {together:.0f} MiB, over {job.together_mib:g}"
    return ""


def measure(job: Job, folder: Path, environment: Mapping[str, str]) -> Run:
    """Runs the job in `folder`, and leaves its output in the files stdout and stderr there."""
    # A child of this interpreter would inherit its peak memory, so GNU time stands between.
    command = ["/usr/bin/time", "-q", "-f", "%M", "-o", "peak_kib", *SHELL, job.command]
    watch = _Watch(job, folder)
    _adopt_orphans()
    with open(folder / "stdout", "wb") as stdout, open(folder / "stderr", "wb") as stderr:
        start = time.monotonic()
        process = subprocess.Popen(command, cwd=folder, env=environment, stdout=stdout,
                                   stderr=stderr, stdin=subprocess.DEVNULL, start_new_session=True)
    try:
        limit = watch.wait(process.pid)
        wall = time.monotonic() - start
    finally:
        _kill(process.pid)
        _, status, usage = os.wait4(process.pid, 0)
        process.returncode = os.waitstatus_to_exitcode(status)
    cpu = usage.ru_utime + usage.ru_stime + _reap_group(process.pid)
    watch.sample([])

    errors = (folder / "stderr").read_text(errors="replace")
    untimed = sum(map(float, re.findall(r"^untimed (\S+)$", errors, re.MULTILINE)))
    each = max(watch.each, int((folder / "peak_kib").read_text() or 0) * 1024) / MIB
    together = max(each, watch.together / MIB)
    return Run(wall - untimed, cpu - untimed, each, together, watch.disk / MIB,
               limit or _failure(job, process.returncode, errors, each, together))
