"""Real designs before and after synthesis, against ABC's &cec; and tests for every fault of one."""

from pathlib import Path
from statistics import geometric_mean

from harness.model import DATA, Comparison, Job, Runs, Study, Target
from harness.report import failure, figure, ratio, table, wall

DESIGNS = ["max", "tv80", "b15", "aes_core", "square", "b17", "mem_ctrl", "multiplier", "sin",
           "voter"]
ABC_SECONDS = 10

# The data has each design after dc2. The other scripts run on fewer designs, to save time.
SCRIPTS = {
    "resyn2": "balance; rewrite; refactor; balance; rewrite; rewrite -z; balance; refactor -z; "
              "rewrite -z; balance",
    "lut6": "if -K 6; strash",
}


def _pair(design: str, script: str) -> tuple[Job, Job]:
    """ABC's job and ours. ABC takes no quoted paths, so both read links."""
    before, after = f"{design}.aig", f"{design}_{script}.aig"
    setup = f'cp -f "$DATA"/pairs/{before} .; ' + (
        f'berkeley-abc -q "read {before}; {SCRIPTS[script]}; write {after}"' if script in SCRIPTS
        else f'cp -f "$DATA"/pairs/{after} .')
    link = f'ln -s "$INPUTS"/{before} "$INPUTS"/{after} .'
    return (Job(f"ABC &cec on {after}", f'{link}; berkeley-abc -q "&cec {before} {after}"',
                lambda said: "Networks are equivalent" in said, setup=setup,
                seconds=ABC_SECONDS, may_give_up=True),
            Job(f"bddcec on {after}", f"{link}; bddcec --by-position {before} {after}",
                lambda said: said.startswith("equivalent"), answer="tail -1 stdout", setup=setup,
                seconds=60))


def _study(script: str, designs: list[str]) -> Study:
    pairs = {design: _pair(design, script) for design in designs}

    def report(runs: Runs, _: Path) -> str:
        rows, ratios = [], []
        for design, (abc, ours) in pairs.items():
            both = runs[abc.name], runs[ours.name]
            times = [failure(side) or figure(wall(side)) for side in both]
            if any(map(failure, both)):
                rows.append([design, *times, ""])
            else:
                ratios.append(ratio(*both, lambda run: run.wall))
                rows.append([design, *times, figure(ratios[-1])])
        if ratios:
            rows.append(["geometric mean", "", "", figure(geometric_mean(ratios))])
        return table(["design", "ABC's `&cec`, seconds", "`bddcec`, seconds", "ratio"], rows)
    return Study(f"synthesis-{script}", [job for pair in pairs.values() for job in pair], report)


def targets(quick: bool) -> list[Target]:
    if not DATA.is_dir():
        return []
    circuit = "iscas85/c7552.bench" if quick else "pairs/b14.bench"
    faults = Job(f"bddfault on {Path(circuit).stem}",
                 f'bddfault --no-probability "$DATA"/{circuit}',
                 lambda said: " 0 undecided" in said, answer="tail -1 stdout", seconds=30)
    return [_study("dc2", DESIGNS[:1] if quick else DESIGNS),
            *(_study(script, DESIGNS[:1] if quick else DESIGNS[:6]) for script in SCRIPTS),
            Comparison("faults", faults)]
