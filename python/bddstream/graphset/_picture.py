"""A member drawn on its universe."""

import math
import os
import statistics
import tempfile
from collections.abc import Container, Mapping, Sequence
from pathlib import Path

from .. import _drawing
from ._universe import Edge, Vertex, numbered


def _quoted(vertex: Vertex) -> str:
    text = str(vertex).replace("\\", "\\\\").replace('"', '\\"').replace("&", "&amp;")
    return '"' + text.replace("\n", "\\n") + '"'


def _in_inches(pos: Mapping[Vertex, Sequence[float]], edges: Sequence[Edge]) -> dict[Vertex, str]:
    """Scales the places so that a typical edge is twice as long as a vertex is wide."""
    lengths = [math.dist(pos[u], pos[v]) for u, v in edges if u in pos and v in pos]
    scale = 0.6 / (statistics.median(lengths or [1]) or 1)
    return {vertex: f"{x * scale:f},{y * scale:f}" for vertex, (x, y) in pos.items()}


class Picture:
    """A notebook shows it, and `save` writes it. `dot` is its text for Graphviz."""

    def __init__(self, edges: Sequence[Edge], chosen: Container[int],
                 pos: Mapping[Vertex, Sequence[float]]) -> None:
        vertices, ends = numbered(edges)
        places = _in_inches(pos, edges)
        lines = ["graph {", "  layout=neato" + ("" if pos else " overlap=false"),
                 "  node [shape=circle fontsize=10 margin=0.02 width=0.3]"]
        for vertex, number in vertices.items():
            place = f' pos="{places[vertex]}!"' if vertex in places else ""
            lines.append(f"  {number} [label={_quoted(vertex)}{place}]")
        for var, (u, v) in enumerate(ends):
            style = "color=crimson penwidth=4" if var in chosen else "color=gray70"
            lines.append(f"  {u} -- {v} [{style}]")
        self.dot = "\n".join([*lines, "}\n"])

    def _bytes(self, form: str) -> bytes:
        source = self.dot.encode(errors="replace")
        if form == "dot":
            return source
        with tempfile.TemporaryDirectory() as folder:
            Path(folder, "graph.dot").write_bytes(source)
            return _drawing.render(os.path.join(folder, "graph.dot"), form)

    def save(self, path: str | os.PathLike[str]) -> None:
        """The name ends in .dot, .pdf, .png or .svg."""
        form = Path(path).suffix[1:].lower()
        if form not in ("dot", *_drawing.FORMATS):
            raise ValueError(f"the name of a picture ends in .dot, .pdf, .png or .svg: {path}")
        Path(path).write_bytes(self._bytes(form))

    def _repr_svg_(self) -> str:
        return self._bytes("svg").decode()
