"""Runs the console blocks of a Markdown page in one shell, and compares what they print.

A command starts with "$ ", and goes on in lines that start with "> " or follow a final backslash.
It must succeed unless the next one is "echo $?". A line "..." in its output stands for any lines.
Links must lead to a file, and to a heading if they name one.
"""

import re
import subprocess
import sys
from dataclasses import dataclass, field
from pathlib import Path

SEPARATOR = "\x1e"
REPORT_STATUS = f'report() {{ local s=$?; printf "{SEPARATOR}%d{SEPARATOR}" $s; return $s; }}\n'


@dataclass
class Step:
    line: int
    command: str
    output: list[str] = field(default_factory=list)


def read_steps(text: str) -> list[Step]:
    steps: list[Step] = []
    inside = False
    for number, line in enumerate(text.splitlines(), 1):
        if line.startswith("```"):
            inside = line == "```console"
        elif not inside:
            continue
        elif line.startswith("$ "):
            steps.append(Step(number, line[2:]))
        elif not steps[-1].output and (line.startswith("> ") or steps[-1].command.endswith("\\")):
            steps[-1].command += "\n" + line.removeprefix("> ")
        else:
            steps[-1].output.append(line)
    return steps


def run_steps(steps: list[Step]) -> list[tuple[str, int]]:
    script = REPORT_STATUS + "".join(f"{step.command}\nreport\n" for step in steps)
    printed = subprocess.run(["bash", "-c", script], stdin=subprocess.DEVNULL,
                             stdout=subprocess.PIPE, stderr=subprocess.STDOUT, check=False,
                             encoding="utf-8", errors="replace").stdout.split(SEPARATOR)
    return [(output, int(status)) for output, status in zip(printed[::2], printed[1::2])]


def matches(wanted: list[str], output: str) -> bool:
    lines = "\n".join(wanted).rstrip().splitlines()
    pattern = "".join(r"(?:.*\n)*" if line == "..." else re.escape(line) + "\n" for line in lines)
    return re.fullmatch(pattern, output.rstrip() + "\n" if output.strip() else "") is not None


def wrong_steps(page: Path, text: str) -> list[str]:
    steps = read_steps(text)
    results = run_steps(steps)
    faults = [] if len(results) == len(steps) else [f"{page}: the shell ended early"]
    following = [step.command for step in steps[1:]] + [""]
    for step, (output, status), next_command in zip(steps, results, following):
        if not matches(step.output, output) or (status != 0 and next_command != "echo $?"):
            faults.append(f"{page}:{step.line}: {step.command}\ngave status {status} and\n{output}")
    return faults


def anchors(page: Path) -> set[str]:
    text = re.sub(r"```.*?```", "", page.read_text(encoding="utf-8"), flags=re.DOTALL)
    headings = re.findall(r"^#+ (.*)", text, flags=re.MULTILINE)
    return {re.sub(r"[^\w -]", "", heading).lower().replace(" ", "-") for heading in headings}


def broken_links(page: Path, text: str) -> list[str]:
    prose = re.sub(r"```.*?```|`[^`\n]*`", "", text, flags=re.DOTALL)
    faults = []
    for name, anchor in re.findall(r"\]\(([^)#:]*)(?:#([^)]*))?\)", prose):
        target = page.parent / name if name else page
        if not target.exists():
            faults.append(f"{page}: no file {name}")
        elif anchor and anchor not in anchors(target):
            faults.append(f"{page}: no heading {name}#{anchor}")
    return faults


def main() -> int:
    page = Path(sys.argv[1])
    text = page.read_text(encoding="utf-8")
    faults = wrong_steps(page, text) + broken_links(page, text)
    for fault in faults:
        print(fault, file=sys.stderr)
    return 1 if faults else 0


if __name__ == "__main__":
    sys.exit(main())
