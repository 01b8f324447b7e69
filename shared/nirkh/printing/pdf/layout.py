"""Where each part of the bill goes in the PDF. It follows the web page."""

from dataclasses import dataclass
from itertools import zip_longest

from nirkh.printing import labels
from nirkh.printing.content import Content, LabelledValue
from nirkh.printing.figures import ACCENT, MUTED, RULE
from nirkh.printing.labels import Label
from nirkh.printing.pdf.strips import Cell, Strip, drawn, row, stack
from nirkh.printing.pdf.typesetting import Style, Typesetter

_WHITE = "#ffffff"
_WASH = "#edf4f4"
_AMBER = "#6b4500"
_RED = "#9c2a1c"
_GAP = 4.5
_GUTTER = 8
_DUE_WIDTH = 74

_BODY = Style()
_QUIET = Style(colour=MUTED)
_SMALL = Style(2.45, MUTED)
_FIGURE = Style(bold=True, align="right")
_HEADING = Style(colour=ACCENT, bold=True)


def _right(style: Style) -> Style:
    return style._replace(align="right")


def _urdu(style: Style) -> Style:
    return style._replace(size=style.size * 1.1, align="right")


def _pair(label: Label, style: Style, left: float, right: float) -> tuple[Cell, Cell]:
    return Cell(label.en, style, left, right), Cell(label.ur, _urdu(style), left, right)


@dataclass(frozen=True)
class PageLayout:
    """`width` is the page's width divided by the scale at which it will be drawn."""

    content: Content
    setter: Typesetter
    width: float

    def body(self) -> list[Strip]:
        top = [self._header(), *self._notices(), Strip(_GAP), self._summary(), Strip(_GAP), self._usage()]
        return [*top, *self._charges(), *self._warnings(), *self._sources(), Strip(_GAP)]

    def footer(self, *, scale: float) -> Strip:
        """The barcode keeps its size however much the rest shrinks, so that it still scans."""
        code = self.content.barcode
        width = code.width / scale if code else 60
        number = self._row(Cell(self.content.consumer_number, Style(align="centre" if code else "right"), 0, width))
        right = stack([drawn(code, scale=1 / scale), number]) if code else number
        small_print = labels.DISCLAIMER, self.content.imprint
        left = stack(self._paragraph(text, _SMALL, self.width - width - 4) for text in small_print)
        strip = Strip(max(left.height, right.height))
        strip.place(left, y=strip.height - left.height)
        return strip.place(right, x=self.width - width, y=strip.height - right.height)

    def _header(self) -> Strip:
        title = Style(7.2, ACCENT, bold=True)
        both = self.setter.width(labels.TITLE.en, title) + 5 + self.setter.width(labels.TITLE.ur, _urdu(title))
        left = self._row(*_pair(labels.TITLE, title, 0, both), padding=0)
        month = self._row(Cell(self.content.month, Style(4.5, bold=True, align="right"), 0, self.width), padding=0)
        right = stack([month, self._row(Cell(self.content.subtitle, _right(_QUIET), 0, self.width), padding=0)])
        return Strip(13.5).place(left).place(right).ruled(ACCENT, self.width, 0.55)

    def _notices(self) -> list[Strip]:
        ink, paper = (_RED, "#fbe9e7") if self.content.void else (_AMBER, "#fdf3dc")
        style = Style(colour=ink, bold=True)
        split = self.width - 55
        strips = []
        for notice in self.content.notices:
            cells = Cell(notice.en, style, 3, split), Cell(notice.ur, _urdu(style), split, self.width - 3)
            strips += [Strip(1.8), self._row(*cells, padding=1.2).on(paper, self.width)]
        return strips

    def _summary(self) -> Strip:
        width = self.width - _DUE_WIDTH - _GUTTER
        values = stack(
            self._row(*_pair(label, _QUIET, 0, 43), Cell(value, Style(bold=index == 0), 47, width)).ruled(RULE, width)
            for index, (label, value) in enumerate(self.content.facts)
        )
        return values.place(self._amount_due(), x=width + _GUTTER)

    def _amount_due(self) -> Strip:
        demand = self.content.demand
        white = Style(colour=_WHITE)
        left = 4
        right = _DUE_WIDTH - 4
        large = Style(8.4, _WHITE, bold=True)
        fitted = min(large.size, large.size * (right - left - 1) / self.setter.width(demand.headline.value, large))
        top = [
            self._row(*_pair(demand.headline.label, white, left, right)),
            self._row(Cell(demand.headline.value, large._replace(size=fitted), left, right), padding=0),
        ]
        if demand.due:
            day = Cell(demand.due.value, Style(3.6, _WHITE, bold=True), left + 15, right)
            top.append(self._row(*_pair(demand.due.label, white, left, right), day, padding=0))
        panel = stack([Strip(2.6), *top, Strip(3)]).on(_RED if self.content.void else ACCENT, _DUE_WIDTH)
        if not demand.later:
            return panel
        later = [self._row(*_pair(labels.LATE, _HEADING, left, right))]
        for when, surcharge, amount in demand.later:
            cells = Cell(when, _BODY, left, right), Cell(amount, _FIGURE, left, right)
            room = right - self.setter.width(amount, _FIGURE) - 1
            later.append(self._row(*cells, Cell(surcharge, Style(2.3, MUTED), left + 26.5, room)))
        return stack([panel, stack([Strip(1.5), *later, Strip(1.8)]).on(_WASH, _DUE_WIDTH)])

    def _usage(self) -> Strip:
        content = self.content
        chart = content.chart
        width = self.width - chart.width - _GUTTER
        left = [self._heading(labels.USAGE, width), *self._readings(width)]
        if not content.many_readings:
            left.append(self._quantities(content.quantities, width))
        if content.read_on:
            left.append(self._row(Cell(content.read_on, _SMALL, 0, width), padding=1))
        history = stack([self._heading(labels.HISTORY, chart.width), Strip(1), drawn(chart)])
        top = stack(left).place(history, x=width + _GUTTER)
        if not content.many_readings:
            return top
        below = self._quantities(content.quantities[::2], width)
        return stack([top, below.place(self._quantities(content.quantities[1::2], chart.width), x=width + _GUTTER)])

    def _quantities(self, values: list[LabelledValue], width: float) -> Strip:
        strips = [
            self._row(*_pair(label, _QUIET, 0, width - 23), Cell(value, _FIGURE, width - 22, width))
            for label, value in values
        ]
        return stack(strip.ruled(RULE, width) for strip in strips)

    def _readings(self, width: float) -> list[Strip]:
        if not self.content.readings:
            return []

        def across(texts: tuple[str, ...], style: Style, padding: float) -> Strip:
            edges = [share * width for share in (0, 0.3, 0.54, 0.8, 1)]
            cells = (Cell(text, _right(style) if n else style, edges[n], edges[n + 1]) for n, text in enumerate(texts))
            return self._row(*cells, padding=padding)

        english, urdu = zip(*labels.READING_COLUMNS, strict=True)
        head = stack([Strip(0.6), across(english, Style(2.7, MUTED), 0), across(urdu, _QUIET, 0), Strip(0.6)])
        rows = [across(reading, _BODY, 0.6) for reading in self.content.readings]
        return [strip.ruled(RULE, width) for strip in (head, *rows)]

    def _charges(self) -> list[Strip]:
        if not self.content.totals:
            return []
        end = self.width
        urdu, working, source, amount = (end - from_right for from_right in (115, 82, 39, 20))

        def line(label: Label, sum_shown: str, cited: str, value: str, style: Style) -> Strip:
            quiet = _right(style._replace(colour=MUTED, size=2.85))
            return self._row(
                Cell(label.en, style, 0, urdu - 1),
                Cell(label.ur, _urdu(style), urdu, working),
                Cell(sum_shown, quiet, working + 1, source),
                Cell(cited, quiet, source, amount),
                Cell(value, _right(style), working, end),
            )

        head = list(_pair(labels.CHARGES, _HEADING, 0, working))
        for label, edge in ((labels.WORKING, source), (labels.SOURCE, amount + 1), (labels.RUPEES, end)):
            before = edge - self.setter.width(label.ur, _urdu(_HEADING)) - 1
            head += [Cell(label.en, _right(_HEADING), 0, before), Cell(label.ur, _urdu(_HEADING), 0, edge)]
        lines = [line(*charge, _BODY).ruled(RULE, end) for charge in self.content.charges]
        current, arrears, total = self.content.totals
        totals = [
            line(current.label, "", "", current.value, Style(bold=True)).ruled(RULE, end),
            line(arrears.label, "", "", arrears.value, _BODY).ruled(ACCENT, end, 0.3),
            line(total.label, "", "", total.value, _HEADING._replace(size=3.45)).ruled(ACCENT, end, 0.3),
        ]
        return [Strip(_GAP), self._row(*head).ruled(ACCENT, end, 0.3), *lines, stack(totals)]

    def _warnings(self) -> list[Strip]:
        style = Style(colour=_AMBER)
        strips = []
        for warning in self.content.warnings:
            # A strip for each line, so that a page can break anywhere.
            lines = self.setter.wrap(warning, style, self.width)
            strips += [Strip(0.8), *(self._paragraph(line, style, self.width + 1) for line in lines)]
        return self._section(labels.WARNINGS, strips)

    def _sources(self) -> list[Strip]:
        sources = self.content.sources
        half = self.width / 2
        strips = [
            self._row(Cell(left, _SMALL, 0, half - 2), Cell(right, _SMALL, half + 2, self.width), padding=0.15)
            for left, right in zip_longest(sources[::2], sources[1::2], fillvalue="")
        ]
        return self._section(labels.SOURCES, strips)

    def _section(self, label: Label, strips: list[Strip]) -> list[Strip]:
        if not strips:
            return []
        return [Strip(_GAP - 1), stack([self._heading(label, self.width), Strip(0.8), strips[0]]), *strips[1:]]

    def _heading(self, label: Label, width: float) -> Strip:
        return self._row(*_pair(label, _HEADING, 0, width)).ruled(ACCENT, width, 0.3)

    def _paragraph(self, text: str, style: Style, width: float) -> Strip:
        return self._row(Cell(text, style, 0, width), padding=0)

    def _row(self, *cells: Cell, padding: float = 0.6) -> Strip:
        return row(self.setter, *cells, padding=padding)
