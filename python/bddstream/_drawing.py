"""Pictures, which Graphviz makes from DOT."""

import os
import subprocess
import tempfile
from collections.abc import Sequence

from ._native import Error, Node, Session

FORMATS = ("pdf", "png", "svg")


def render(source: str, form: str) -> bytes:
    """The picture of the DOT file at this path."""
    try:
        done = subprocess.run(["dot", f"-T{form}", source], capture_output=True)
    except FileNotFoundError:
        raise Error("a picture needs Graphviz's dot; a .dot file does not") from None
    if done.returncode != 0:
        raise Error(f"dot failed: {done.stderr.decode(errors='replace').strip()}")
    return done.stdout


def draw(session: Session, roots: Sequence[tuple[bytes, Node]], form: str) -> bytes:
    with tempfile.TemporaryDirectory() as folder:
        source = os.path.join(folder, "bdd.dot")
        session.dump(os.fsencode(source), "dot", roots)
        return render(source, form)
