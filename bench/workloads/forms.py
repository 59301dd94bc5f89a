"""The binary form against text, on a stream of long chains and on one of many references."""

from harness.model import Comparison, Job, Target
from harness.problems import make_mult, mult_file, rows_pipeline, touching


def _comparisons(name: str, make_binary: str) -> list[Target]:
    setup = f"{make_binary}\nbddconv --to text {name}.binary -o {name}.text"

    def reading(form: str) -> Job:
        return Job(f"read {name} as {form}", f'bddstat -j 1 "$INPUTS"/{name}.{form}',
                   "complete yes", answer="grep '^complete ' stdout", setup=setup,
                   warm_up=touching(128))

    def writing(form: str) -> Job:
        return Job(f"write {name} as {form}", f'bddconv -j 1 --to {form} "$INPUTS"/{name}.binary',
                   "", answer=f'cmp stdout "$INPUTS"/{name}.{form}', setup=setup,
                   warm_up=touching(256))

    return [Comparison(f"binary-{verb}-{name}", job("binary"), job("text"), goal=1)
            for verb, job in (("read", reading), ("write", writing))]


def targets(quick: bool) -> list[Target]:
    n, row, bits = (11, 7, 12) if quick else (12, 8, 14)
    return [*_comparisons("queens", f"{rows_pipeline(n, '-b', row)} -o queens.binary"),
            *_comparisons("mult", f"{make_mult(bits)}\nbddbuild -q -b --order input "
                                  f"{mult_file(bits)} --outputs p{bits + 3} -o bit\n"
                                  "mv bit/out/1.bdd mult.binary")]
