"""The exact error of approximate circuits, against a compiled simulation of every input."""

from harness.model import DATA, Comparison, Job, Target
from harness.problems import has_data

_SIMULATOR = DATA.parent / "reference" / "errors.py"
_OUR_FIGURES = "sed -n '1p; 3,5p' stdout | cut -d' ' -f2 | paste -s"
# The simulator ends its line with the seconds that it took, without Yosys and the compiler.
_UNTIMED = "awk -v a=$start -v b=$EPOCHREALTIME '{ print \"untimed\", b - a - $NF }' row >&2"


def _comparison(circuit: str, exact: str, words: str, *figures: str) -> Comparison:
    files = f'"$DATA"/approximate/{exact} "$DATA"/approximate/{circuit}'
    signed = "--signed" if words == "signed" else ""
    ours = Job(f"bddcec --error {circuit}", f"bddcec --error {signed} {files}", "\t".join(figures),
               answer=_OUR_FIGURES)
    peer = Job(f"simulation {circuit}",
               f"start=$EPOCHREALTIME; python3 '{_SIMULATOR}' {files} {words} >row; {_UNTIMED}",
               "\t".join(figures), answer="cut -f4-7 row")
    return Comparison(f"error-{circuit.removesuffix('.v')}", ours, peer)


def targets(quick: bool) -> list[Target]:
    if quick or not has_data():
        return []
    lines = (DATA / "approximate/expected.tsv").read_text().splitlines()[1:]
    return [_comparison(*line.split("\t")) for line in lines if line[3:5] == "16"]
