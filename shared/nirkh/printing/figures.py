"""The chart and the barcode as plain shapes, in millimetres from the top left, for SVG and PDF to draw alike."""

from collections.abc import Mapping
from dataclasses import dataclass
from itertools import groupby
from typing import NamedTuple

from barcode import Code128

from nirkh.model.days import add_months

# `strftime` would follow the server's locale.
MONTHS = "January February March April May June July August September October November December".split()  # noqa: SIM905
INK = "#17212b"
MUTED = "#566370"
ACCENT = "#0f5257"
PALE = "#a9c7c9"
RULE = "#d3dadf"

_MONTH_WIDTH = 7.5
_BASELINE = 23.0
_TALLEST = 19.0
_MODULE = 0.33
_QUIET_MODULES = 10
_BAR_HEIGHT = 11.0
_WIDEST_BARCODE = 110.0
_THINNEST_MODULE = 0.19


class Box(NamedTuple):
    x: float
    y: float
    width: float
    height: float
    colour: str


class Caption(NamedTuple):
    """Centred on `x`, with its baseline at `y`."""

    x: float
    y: float
    text: str
    colour: str = MUTED
    size: float = 2.3


@dataclass(frozen=True)
class Figure:
    width: float
    height: float
    boxes: list[Box]
    captions: list[Caption]
    spoken: str


def month_name(month: str) -> str:
    return f"{MONTHS[int(month[5:]) - 1]} {month[:4]}"


def chart(units: Mapping[str, int], *, last_month: str) -> Figure:
    """A month with no bill gets a dash, so that it is not taken for a month with no use."""
    months = [add_months(last_month, back) for back in range(-11, 1)]
    known = {month: units[month] for month in months if month in units}
    most = max([1, *known.values()])
    boxes = [Box(0, _BASELINE, 12 * _MONTH_WIDTH, 0.2, RULE)]
    captions = []
    for index, month in enumerate(months):
        middle = (index + 0.5) * _MONTH_WIDTH
        latest = month == last_month
        height = round(_TALLEST * max(known.get(month, 0), 0) / most, 2)
        top = round(_BASELINE - height, 2)
        ink = INK if latest else MUTED
        if height:
            boxes.append(Box(middle - 2.5, top, 5, height, ACCENT if latest else PALE))
        captions.append(Caption(middle, round(top - 1, 2), _short(known[month]) if month in known else "–", ink))
        captions.append(Caption(middle, _BASELINE + 3.2, month_name(month)[:3], ink))
        if index == 0 or month.endswith("-01"):
            captions.append(Caption(middle, _BASELINE + 6, month[:4]))
    spoken = "; ".join(f"{month_name(month)}: {count:,} units" for month, count in known.items())
    return Figure(12 * _MONTH_WIDTH, _BASELINE + 7, boxes, captions, spoken or "No earlier bills")


def _short(units: int) -> str:
    if units < 100_000:
        return f"{units:,}"
    return f"{units / 1000:.0f}k" if units < 999_500 else f"{units / 1_000_000:,.1f}M"


class _Code128(Code128):  # type: ignore[misc]
    def _try_to_optimize(self, encoded: list[int]) -> list[int]:
        # python-barcode 0.16 takes a leading "99" for a change of code set, and drops both digits.
        return encoded if self.code.startswith("99") else list(super()._try_to_optimize(encoded))


def barcode(number: str) -> Figure | None:
    """None if Code 128 lacks one of the characters, or the bars would be too thin to scan."""
    if not (number and number.isascii() and number.isprintable()):
        return None
    modules = "0" * _QUIET_MODULES + _Code128(number).build()[0] + "0" * _QUIET_MODULES
    module = min(_MODULE, _WIDEST_BARCODE / len(modules))
    if module < _THINNEST_MODULE:
        return None
    boxes = []
    at = 0
    for bit, same in groupby(modules):
        count = len(list(same))
        if bit == "1":
            boxes.append(Box(round(at * module, 3), 0, round(count * module, 3), _BAR_HEIGHT, "#000000"))
        at += count
    return Figure(round(at * module, 3), _BAR_HEIGHT, boxes, [], f"Barcode of {number}")
