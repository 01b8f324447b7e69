"""Strips of a PDF page, laid out before they are drawn so that the whole bill can be measured and scaled to fit."""

from collections.abc import Iterable
from dataclasses import dataclass, field
from typing import NamedTuple

from nirkh.printing.figures import Box, Figure
from nirkh.printing.pdf.typesetting import Style, Typesetter, reads_from_right

_LEADING = 1.4


class Words(NamedTuple):
    text: str
    style: Style
    x: float
    baseline: float
    rtl: bool = False


class Cell(NamedTuple):
    text: str
    style: Style
    left: float
    right: float


@dataclass
class Strip:
    """A page never breaks inside a strip."""

    height: float = 0
    boxes: list[Box] = field(default_factory=list)
    words: list[Words] = field(default_factory=list)

    def place(self, other: "Strip", *, x: float = 0, y: float = 0) -> "Strip":
        self.boxes += [box._replace(x=box.x + x, y=box.y + y) for box in other.boxes]
        self.words += [each._replace(x=each.x + x, baseline=each.baseline + y) for each in other.words]
        self.height = max(self.height, y + other.height)
        return self

    def on(self, colour: str, width: float) -> "Strip":
        self.boxes.insert(0, Box(0, 0, width, self.height, colour))
        return self

    def ruled(self, colour: str, width: float, thickness: float = 0.2) -> "Strip":
        self.boxes.append(Box(0, self.height - thickness, width, thickness, colour))
        return self


def stack(bands: Iterable[Strip]) -> Strip:
    whole = Strip()
    for strip in bands:
        whole.place(strip, y=whole.height)
    return whole


def row(setter: Typesetter, *cells: Cell, padding: float = 0.6) -> Strip:
    """Cells side by side on one baseline, each wrapped to its width."""
    strip = Strip()
    size = max(cell.style.size for cell in cells)
    for text, style, left, right in cells:
        x = {"left": left, "centre": (left + right) / 2, "right": right}[style.align]
        for index, line in enumerate(setter.wrap(text, style, right - left)):
            baseline = padding + size + index * style.size * _LEADING
            strip.words.append(Words(line, style, x, baseline, reads_from_right(text)))
            strip.height = max(strip.height, baseline + size * (_LEADING - 1) + padding)
    return strip


def drawn(figure: Figure, *, scale: float = 1) -> Strip:
    boxes = [Box(x * scale, y * scale, w * scale, h * scale, colour) for x, y, w, h, colour in figure.boxes]
    words = [
        Words(text, Style(size * scale, colour, align="centre"), x * scale, y * scale)
        for x, y, text, colour, size in figure.captions
    ]
    return Strip(figure.height * scale, boxes, words)
