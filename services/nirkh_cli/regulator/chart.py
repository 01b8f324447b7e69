"""Horizontal bar charts as one SVG, which any browser or word processor opens."""

from collections.abc import Sequence
from decimal import Decimal
from typing import NamedTuple
from xml.sax.saxutils import escape

_WIDTH = 760
_LABELS = 200
_BARS = 420
_ROW = 22
_RISE = "#b45309"
_FALL = "#0f5257"
_LEVEL = "#8a969c"


class Bar(NamedTuple):
    """`direction` is above zero for a rise, and below for a fall."""

    label: str
    length: Decimal
    text: str
    direction: Decimal


def bar_charts(charts: dict[str, Sequence[Bar]]) -> str:
    parts = []
    y = 8
    for title, bars in charts.items():
        y += 30
        parts.append(f'<text x="16" y="{y}" font-size="16" font-weight="bold">{escape(title)}</text>')
        longest = max(abs(bar.length) for bar in bars) or 1
        y += 4
        for bar in bars:
            y += _ROW
            width = round(abs(bar.length) / longest * _BARS)
            colour = _RISE if bar.direction > 0 else _FALL if bar.direction < 0 else _LEVEL
            parts.append(f'<text x="{_LABELS - 8}" y="{y}" text-anchor="end">{escape(bar.label)}</text>')
            parts.append(f'<rect x="{_LABELS}" y="{y - 13}" width="{width}" height="16" fill="{colour}"/>')
            parts.append(f'<text x="{_LABELS + width + 6}" y="{y}">{escape(bar.text)}</text>')
        y += 12
    size = f'width="{_WIDTH}" height="{y + 8}"'
    head = f'<svg xmlns="http://www.w3.org/2000/svg" {size} font-family="sans-serif" font-size="13">'
    return "\n".join([head, f'<rect {size} fill="white"/>', *parts, "</svg>\n"])
