"""Measures, wraps and draws English, Urdu and mixed text in a PDF. Lengths and type sizes are in millimetres."""

import unicodedata
from itertools import groupby
from pathlib import Path
from typing import Literal, NamedTuple

from fpdf import FPDF
from fpdf.bidi import BidiParagraph
from fpdf.enums import TextDirection
from fpdf.fonts import TTFFont

from nirkh.printing.figures import INK

_FOLDER = Path(__file__).parent / "static" / "fonts"
_FILES = {"sans": "NotoSans-Regular.ttf", "bold": "NotoSans-Bold.ttf", "naskh": "NotoNaskhArabic-Regular.ttf"}
_POINTS_PER_MM = 72 / 25.4


class Style(NamedTuple):
    size: float = 3.0
    colour: str = INK
    bold: bool = False
    align: Literal["left", "centre", "right"] = "left"


class _Run(NamedTuple):
    text: str
    font: str
    rtl: bool


def reads_from_right(text: str) -> bool:
    strong = (kind for kind in map(unicodedata.bidirectional, text) if kind in ("L", "R", "AL"))
    return next(strong, "L") != "L"


class Typesetter:
    def __init__(self, pdf: FPDF) -> None:
        self._pdf = pdf
        self._widths: dict[_Run, float] = {}
        self._characters: dict[str, set[str]] = {}
        for name, file in _FILES.items():
            pdf.add_font(name, fname=_FOLDER / file)
            font = pdf.fonts[name]
            assert isinstance(font, TTFFont)
            self._characters[name] = set(map(chr, font.cmap))
        self._known = self._characters["sans"] | self._characters["naskh"]

    def wrap(self, text: str, style: Style, width: float) -> list[str]:
        lines, used, space = [""], 0.0, self.width(" ", style)
        for word in "".join(map(self._printable, unicodedata.normalize("NFC", text))).split():
            for piece in self._pieces(word, style, width):
                needed = self.width(piece, style)
                if lines[-1] and used + space + needed > width:
                    lines.append("")
                used = used + space + needed if lines[-1] else needed
                lines[-1] = f"{lines[-1]} {piece}".lstrip()
        return lines

    def width(self, text: str, style: Style) -> float:
        return style.size * sum(map(self._width, self._runs(text, style, reads_from_right(text))))

    def draw(self, text: str, style: Style, *, x: float, baseline: float, rtl: bool) -> None:
        """`x` is the left end, the middle or the right end, as the style is aligned."""
        runs = self._runs(text, style, rtl)
        x -= style.size * sum(map(self._width, runs)) * {"left": 0, "centre": 0.5, "right": 1}[style.align]
        self._pdf.set_text_color(style.colour)
        for run in runs:
            width = style.size * self._width(run)
            self._select(run, style.size)
            # Only `cell` shapes text. It puts the baseline 0.8 of the type size below its top.
            self._pdf.set_xy(x, baseline - 0.8 * style.size)
            self._pdf.cell(text=run.text)
            x += width

    def _printable(self, character: str) -> str:
        if character.isspace():
            return " "
        if character in self._known:
            return character
        if unicodedata.category(character) in ("Cc", "Cf"):
            return ""
        # Old systems store Urdu as ready-joined shapes, which decompose to ordinary letters.
        plain = unicodedata.normalize("NFKC", character)
        return plain if self._known.issuperset(plain) else "\ufffd"

    def _pieces(self, word: str, style: Style, width: float) -> list[str]:
        if len(word) == 1 or self.width(word, style) <= width:
            return [word]
        half = len(word) // 2
        return self._pieces(word[:half], style, width) + self._pieces(word[half:], style, width)

    def _runs(self, text: str, style: Style, rtl: bool) -> list[_Run]:
        """Stretches of one font and one direction, from left to right."""
        latin = "bold" if style.bold else "sans"
        if not rtl and self._characters[latin].issuperset(text):
            return [_Run(text, latin, False)] if text else []
        paragraph = BidiParagraph(text, base_direction=TextDirection.RTL if rtl else TextDirection.LTR)
        runs = []
        for level, stretch in groupby(paragraph.get_reordered_characters(), lambda each: each.embedding_level):
            backwards = level % 2 == 1
            first, second = ("naskh", latin) if backwards else (latin, "naskh")
            for has, letters in groupby((each.character for each in stretch), self._characters[first].__contains__):
                # The shaper takes letters in the order in which they are read.
                runs.append(_Run("".join(letters)[:: -1 if backwards else 1], first if has else second, backwards))
        return runs

    def _width(self, run: _Run) -> float:
        if run not in self._widths:
            self._select(run, 1)
            self._widths[run] = self._pdf.get_string_width(run.text)
        return self._widths[run]

    def _select(self, run: _Run, size: float) -> None:
        self._pdf.set_font(run.font, size=size * _POINTS_PER_MM)
        # Shaping is slow, and English does not need it.
        self._pdf.set_text_shaping(run.rtl or run.font == "naskh", direction="rtl" if run.rtl else "ltr")
