"""bddreach and bddcec --sequential: against ABC, on long pipelines, and beyond the memory cap."""

import random
from pathlib import Path
from statistics import geometric_mean

from harness.model import DATA, Comparison, Job, Runs, Study, Target
from harness.report import failure, figure, ratio, table, wall

SECONDS = 10
SLOW_PEER = 0.5
GOAL_SHARE, GOAL_RATIO = 36 / 41, 3


def safety_jobs(name: str, verdict: str) -> tuple[Job, Job]:
    """ABC's and ours. A trace counts only once the independent simulator has confirmed it."""
    path = f'"$DATA"/hwmcc08/{name}'
    says = "proved unreachable" if verdict == "safe" else f"in frame {verdict.split()[1]}."
    abc = Job(f"ABC reach on {name}",
              f'cp {path} in.aig\nberkeley-abc -c "read in.aig; reach -B 100000000 -F 100000000"',
              lambda said: says in said, seconds=SECONDS, may_give_up=True)
    answer = "head -1 stdout"
    if verdict != "safe":
        answer += f'; "$ROOT"/tests/support/replay_witness.py {path} witness'
    ours = Job(f"bddreach --check on {name}", f"bddreach --check --witness witness {path}",
               verdict if verdict == "safe" else f"{verdict}\n{verdict}", answer=answer,
               statuses=(0, 1), seconds=SECONDS, may_give_up=True)
    return abc, ours


def safety(quick: bool) -> Study:
    """ABC runs only where it is known to finish: elsewhere it would just use up its time."""
    lines = (DATA / "hwmcc08" / "expected.tsv").read_text().splitlines()
    rows = [line.split("\t") for line in lines if not line.startswith("#")]
    rows = rows[5:9] if quick else rows
    pairs = {name: safety_jobs(name, verdict) for name, verdict, _ in rows}
    finishes = {name for name, _, seconds in rows if not seconds.startswith("over")}

    def report(runs: Runs, _: Path) -> str:
        cells, ratios, decided = [], [], 0
        for name, (abc, job) in pairs.items():
            peer, ours = runs.get(abc.name, []), runs[job.name]
            decided += not failure(ours)
            if not failure(peer) and not failure(ours) and wall(peer) > SLOW_PEER:
                ratios.append(ratio(peer, ours, lambda run: run.wall))
            cells.append([name, *(failure(side) or figure(wall(side)) for side in (peer, ours))])
        text = f"{decided} of {len(pairs)} decided in {SECONDS} s each"
        text += f" (goal {GOAL_SHARE * len(pairs):.0f})."
        if ratios:
            text += (f" On the {len(ratios)} that take ABC over {SLOW_PEER} s:"
                     f" {figure(geometric_mean(ratios))}× in geometric mean (goal {GOAL_RATIO}×),"
                     f" and {figure(min(ratios))}× at least.")
        return text + "\n\n" + table(["file", "ABC's reach, s", "bddreach --check, s"], cells)

    jobs = [job for name, pair in pairs.items() for job in (pair if name in finishes else pair[1:])]
    return Study("safety-hwmcc08", jobs, report)


def encoder(data: int, checks: int) -> str:
    """A register that loads a word and its random parity checks, and so holds 2^data values.

    The set has more than 2^checks nodes or so in any order.
    """
    rng = random.Random(1)
    lines = [f"INPUT(x{i})" for i in range(data)] + ["OUTPUT(p0)"]
    lines += [f"d{i} = DFF(x{i})" for i in range(data)]
    for j in range(checks):
        operands = ", ".join(f"x{i}" for i in range(data) if rng.random() < 0.5)
        lines += [f"p{j} = DFF(n{j})", f"n{j} = XOR({operands})"]
    return "\n".join(lines)


def rings(n: int) -> str:
    """Two rings that each hold a 1 at the same place: 2^(n + 1) nodes in the order of the file."""
    latches = [f".latch {ring}{(i - 1) % n} {ring}{i} {2 if i else 1}"
               for ring in "ab" for i in range(n)]
    return "\n".join([".model rings", ".outputs a0", *latches])


def beyond_memory(name: str, circuit: str, options: str, states: int) -> Comparison:
    def job(cap: str, mib: float | None) -> Job:
        command = f"bddreach {options} {cap}".strip()
        return Job(f"{' '.join(command.split())} on {name}", f'{command} "$INPUTS"/{name}',
                   f"states {states}", answer="head -1 stdout",
                   setup=f"cat > {name} <<'END'\n{circuit}\nEND", each_mib=mib)

    return Comparison(f"states-{name.split('.')[0]}", job("--memory 8M", 8), job("", None))


def shallow_bug() -> Comparison:
    """120,000 gates that are unsafe after one step."""
    path = '"$DATA"/sequential/oski15a07b3s.aig'
    ours = Job("bddreach --check on oski15a07b3s", f"bddreach --check {path}", "unsafe 1",
               answer="head -1 stdout", statuses=(1,))
    abc = Job("ABC pdr on oski15a07b3s", 'berkeley-abc -c "read in.aig; pdr"',
              lambda said: "asserted in frame 1." in said, warm_up=f"cp {path} in.aig")
    return Comparison("check-shallow-bug", ours, abc, goal=1)


def with_enable(length: int) -> Job:
    """A shift register in which every latch reads one enable and one asynchronous reset."""
    stage = ('"reg q" $1 " = 0; always @(posedge clk or posedge rst)'
             ' if (rst) q" $1 " <= 0; else if (en) q" $1 " <= q" $1 - 1 ";"')
    file = f"enabled{length}.v"
    setup = (f"{{ echo 'module m(input clk, en, rst, q0, output y);'; seq {length} |"
             f" awk '{{print {stage}}}'; echo 'assign y = q{length}; endmodule'; }} > {file}")
    return Job(f"bddreach --check on {file}", f'bddreach --check "$INPUTS"/{file}',
               f"unsafe {length}", answer="head -1 stdout", setup=setup, statuses=(1,))


def shift_registers(n: int) -> list[Comparison]:
    """Ten times the length may take 15 times as long. The shorter register is the peer."""
    def jobs(length: int) -> dict[str, Job]:
        file = f"shift{length}.bench"
        setup = (f"{{ echo 'INPUT(q0)'; echo 'OUTPUT(q{length})'; seq {length} |"
                 f""" awk '{{print "q" $1 " = DFF(q" $1 - 1 ")"}}'; }} > {file}""")
        path = f'"$INPUTS"/{file}'
        return {"check": Job(f"bddreach --check on {file}", f"bddreach --check {path}",
                             f"unsafe {length}", answer="head -1 stdout", setup=setup,
                             statuses=(1,)),
                "enable": with_enable(length),
                "sequential": Job(f"bddcec --sequential on {file}",
                                  f"bddcec --sequential {path} {path}", "equivalent",
                                  answer="cut -d: -f1 stdout", setup=setup)}

    short, long = jobs(n), jobs(10 * n)
    return [Comparison(f"growth-shift-{kind}", long[kind], short[kind], goal=1 / 15)
            for kind in short]


def targets(quick: bool) -> list[Target]:
    n, data = (14, 24) if quick else (23, 30)
    found: list[Target] = [
        beyond_memory("rings.blif", rings(n), "--order input", 4 ** n - 3 ** n),
        beyond_memory("encoder.bench", encoder(data, data // 2), "", 2 ** data),
        *shift_registers(100 if quick else 1000)]
    return [*found, shallow_bug(), safety(quick)] if (DATA / "hwmcc08").is_dir() else found
