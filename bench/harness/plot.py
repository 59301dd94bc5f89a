"""Line charts on logarithmic axes, side by side in one SVG picture."""

import math
from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from html import escape

WIDTH, HEIGHT, LEGEND = 400, 270, 36
LEFT, RIGHT, TOP, BOTTOM = 60, 380, 34, 222
COLOURS = ("#0072b2", "#d55e00")


@dataclass(frozen=True)
class Line:
    label: str
    points: Sequence[tuple[float, float]]
    failures: Sequence[float]  # Places on the x axis where there is no result.


@dataclass(frozen=True)
class Panel:
    title: str
    x_label: str
    lines: Sequence[Line]


class _Axis:
    def __init__(self, values: Sequence[float], start: float, end: float) -> None:
        least, most = min(values, default=1), max(values, default=1)
        steps = (1, 2, 5) if most < 200 * least else (1,)
        marks = [step * 10.0 ** power for power in range(-4, 13) for step in steps]
        self.low = max(mark for mark in marks if mark <= least)
        self.high = min(mark for mark in marks if mark > most)
        self.ticks = [mark for mark in marks if self.low <= mark <= self.high]
        self.start, self.end = start, end

    def place(self, value: float) -> float:
        share = math.log(value / self.low) / math.log(self.high / self.low)
        return round(self.start + share * (self.end - self.start), 1)


def _short(value: float) -> str:
    unit, size = ("M", 1e6) if value >= 1e6 else ("k", 1e3) if value > 1e3 else ("", 1)
    return f"{value / size:g}{unit}"


def _text(x: float, y: float, words: str, anchor: str = "middle", more: str = "") -> str:
    return f'<text x="{x}" y="{y}" text-anchor="{anchor}" {more}>{escape(words)}</text>'


def _panel(panel: Panel, y_label: str) -> Iterator[str]:
    lines = panel.lines
    points = [point for line in lines for point in line.points]
    failures = [x for line in lines for x in line.failures]
    xs = _Axis([x for x, _ in points] + failures, LEFT, RIGHT)
    ys = _Axis([y for _, y in points], BOTTOM, TOP + 24)
    yield _text((LEFT + RIGHT) / 2, 18, panel.title, more='font-weight="bold"')
    yield _text((LEFT + RIGHT) / 2, BOTTOM + 34, panel.x_label)
    yield _text(-(TOP + BOTTOM) / 2, 16, y_label, more='transform="rotate(-90)"')
    for tick in xs.ticks:
        yield f'<path d="M{xs.place(tick)} {TOP + 24}V{BOTTOM}" stroke="#ddd"/>'
        yield _text(xs.place(tick), BOTTOM + 16, _short(tick))
    for tick in ys.ticks:
        yield f'<path d="M{LEFT} {ys.place(tick)}H{RIGHT}" stroke="#ddd"/>'
        yield _text(LEFT - 6, ys.place(tick) + 4, f"{tick:g}", "end")
    for number, (line, colour) in enumerate(zip(lines, COLOURS)):
        places = [(xs.place(x), ys.place(y)) for x, y in sorted(line.points)]
        path = " ".join(f"{x},{y}" for x, y in places)
        yield f'<polyline points="{path}" fill="none" stroke="{colour}" stroke-width="2"/>'
        yield from (f'<circle cx="{x}" cy="{y}" r="3.5" fill="{colour}"/>' for x, y in places)
        yield from (_text(xs.place(x), TOP + 6 + 12 * number, "×",
                          more=f'fill="{colour}" font-size="17"') for x in line.failures)


def plot(panels: Sequence[Panel], y_label: str, note: str) -> str:
    """Two panels to a row. All have the same lines, which the legend names."""
    width, height = 2 * WIDTH, LEGEND + HEIGHT * math.ceil(len(panels) / 2)
    parts = [f'<svg xmlns="http://www.w3.org/2000/svg" viewBox="0 0 {width} {height}" '
             f'width="{width}" height="{height}" font-family="sans-serif" font-size="12">',
             f'<rect width="{width}" height="{height}" fill="white"/>',
             _text(width - 20, 22, note, "end")]
    for number, (line, colour) in enumerate(zip(panels[0].lines, COLOURS)):
        parts.append(_text(LEFT + 110 * number, 22, f"● {line.label}", "start", f'fill="{colour}"'))
    for number, panel in enumerate(panels):
        x, y = WIDTH * (number % 2), LEGEND + HEIGHT * (number // 2)
        parts += [f'<g transform="translate({x} {y})">', *_panel(panel, y_label), "</g>"]
    return "\n".join([*parts, "</svg>\n"])
