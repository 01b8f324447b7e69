"""Measures, wraps and draws English, Urdu and mixed text in a PDF. Lengths and type sizes are in millimetres."""

import unicodedata
from functools import lru_cache
from itertools import groupby
from pathlib import Path
from typing import Literal, NamedTuple

import uharfbuzz as hb
from fpdf import FPDF
from fpdf.bidi import BidiParagraph
from fpdf.enums import TextDirection
from fpdf.fonts import TTFFont

from nirkh.printing.figures import INK

_FOLDER = Path(__file__).parents[1] / "static" / "fonts"
_FILES = {"sans": "NotoSans-Regular.ttf", "bold": "NotoSans-Bold.ttf", "naskh": "NotoNaskhArabic-Regular.ttf"}
_FONTS = {name: hb.Font(hb.Face((_FOLDER / file).read_bytes())) for name, file in _FILES.items()}
_CHARACTERS = {name: set(map(chr, font.face.unicodes)) for name, font in _FONTS.items()}
_KNOWN = _CHARACTERS["sans"] | _CHARACTERS["naskh"]
_POINTS_PER_MM = 72 / 25.4


class Style(NamedTuple):
    size: float = 3.0
    colour: str = INK
    bold: bool = False
    align: Literal["left", "centre", "right"] = "left"


class _Span(NamedTuple):
    """Text of one font and one direction. `width` is at a type size of 1."""

    text: str
    font: str
    direction: Literal["ltr", "rtl"]
    is_shaped: bool
    width: float


def reads_from_right(text: str) -> bool:
    strong = (kind for kind in map(unicodedata.bidirectional, text) if kind in ("L", "R", "AL"))
    return next(strong, "L") != "L"


class Typesetter:
    def __init__(self, pdf: FPDF) -> None:
        self._pdf = pdf
        for name, file in _FILES.items():
            pdf.add_font(name, fname=_FOLDER / file)
            font = pdf.fonts[name]
            assert isinstance(font, TTFFont)
            # Embedding would otherwise unpack every outline, and the shaping tables that it then drops.
            font.ttfont.recalcBBoxes = False
            for table in {"GDEF", "GPOS", "GSUB"} & set(font.ttfont.keys()):
                del font.ttfont[table]

    def wrap(self, text: str, style: Style, width: float) -> list[str]:
        lines = [""]
        used = 0.0
        space = self.width(" ", style)
        for word in "".join(map(_printable, unicodedata.normalize("NFC", text))).split():
            for piece in self._pieces(word, style, width):
                needed = self.width(piece, style)
                if lines[-1] and used + space + needed > width:
                    lines.append("")
                used = used + space + needed if lines[-1] else needed
                lines[-1] = f"{lines[-1]} {piece}".lstrip()
        return lines

    def width(self, text: str, style: Style) -> float:
        return style.size * sum(span.width for span in _spans(text, style.bold, reads_from_right(text)))

    def draw(self, text: str, style: Style, *, x: float, baseline: float, rtl: bool) -> None:
        """`x` is the left end, the middle or the right end, as the style is aligned."""
        pdf = self._pdf
        spans = _spans(text, style.bold, rtl)
        x -= style.size * sum(span.width for span in spans) * {"left": 0, "centre": 0.5, "right": 1}[style.align]
        pdf.set_text_color(style.colour)
        for span in spans:
            pdf.set_font(span.font, size=style.size * _POINTS_PER_MM)
            if span.is_shaped:
                # Only `cell` shapes text. It puts the baseline 0.8 of the type size below its top.
                pdf.set_text_shaping(True, direction=span.direction)
                pdf.set_xy(x, baseline - 0.8 * style.size)
                pdf.cell(w=style.size * span.width, text=span.text)
            else:
                pdf.text(x, baseline, span.text)
            x += style.size * span.width

    def _pieces(self, word: str, style: Style, width: float) -> list[str]:
        if len(word) == 1 or self.width(word, style) <= width:
            return [word]
        half = len(word) // 2
        return self._pieces(word[:half], style, width) + self._pieces(word[half:], style, width)


def _printable(character: str) -> str:
    if character.isspace():
        return " "
    if character in _KNOWN:
        return character
    if unicodedata.category(character) in ("Cc", "Cf"):
        return ""
    # Old systems store Urdu as ready-joined shapes, which decompose to ordinary letters.
    plain = unicodedata.normalize("NFKC", character)
    return plain if _KNOWN.issuperset(plain) else "\ufffd"


@lru_cache(maxsize=4096)
def _spans(text: str, bold: bool, rtl: bool) -> list[_Span]:
    """From left to right. Most of a bill's words are those of the bill before it, hence the cache."""
    latin = "bold" if bold else "sans"
    if not rtl and _CHARACTERS[latin].issuperset(text):
        return [_measured(text, latin, backwards=False)] if text else []
    paragraph = BidiParagraph(text, base_direction=TextDirection.RTL if rtl else TextDirection.LTR)
    spans = []
    for level, stretch in groupby(paragraph.get_reordered_characters(), lambda each: each.embedding_level):
        backwards = level % 2 == 1
        preferred, fallback = ("naskh", latin) if backwards else (latin, "naskh")
        for in_preferred, letters in groupby((each.character for each in stretch), _CHARACTERS[preferred].__contains__):
            # The shaper takes letters in the order in which they are read.
            as_read = "".join(letters)[:: -1 if backwards else 1]
            spans.append(_measured(as_read, preferred if in_preferred else fallback, backwards=backwards))
    return spans


def _measured(text: str, font: str, *, backwards: bool) -> _Span:
    # Drawing shaped text is slow, and English does not need it.
    is_shaped = backwards or font == "naskh"
    buffer = hb.Buffer()
    buffer.add_str(text)
    buffer.guess_segment_properties()
    buffer.direction = "rtl" if backwards else "ltr"
    hb.shape(_FONTS[font], buffer, {"kern": is_shaped})
    width = sum(glyph.x_advance for glyph in buffer.glyph_positions) / _FONTS[font].face.upem
    return _Span(text, font, "rtl" if backwards else "ltr", is_shaped, width)
