"""The bill as a PDF: one A4 page, in smaller type if need be, and more pages only when that would be unreadable.

`layout` arranges the bill in `strips`, whose text `typesetting` measures and draws.
"""

from fpdf import FPDF

from nirkh.printing.content import Content
from nirkh.printing.pdf.layout import PageLayout
from nirkh.printing.pdf.strips import Strip
from nirkh.printing.pdf.typesetting import Typesetter

__all__ = ["render"]

_MARGIN = 12
_WIDTH = 186
_HEIGHT = 273
_SCALES = (1, 0.95, 0.9, 0.85, 0.8, 0.75, 0.7, 0.66, 0.62)


def render(content: Content, *more: Content) -> bytes:
    pdf = FPDF(format="A4")
    pdf.set_auto_page_break(False)
    pdf.c_margin = 0
    # Otherwise "{nb}" in a name would turn into the number of pages.
    pdf.alias_nb_pages("")
    pdf.set_title(content.title)
    pdf.set_creator("Nirkh")
    pdf.set_lang("en")
    setter = Typesetter(pdf)
    for bill in (content, *more):
        pdf.add_page()
        scale, strips = _fitted(bill, setter)
        used = 0.0
        for strip in strips:
            height = strip.height * scale
            if used + height > _HEIGHT:
                pdf.add_page()
                used = 0
            is_footer = strip is strips[-1]
            _draw(pdf, setter, strip, top=_MARGIN + (_HEIGHT - height if is_footer else used), scale=scale)
            used += height
    return bytes(pdf.output())


def _fitted(content: Content, setter: Typesetter) -> tuple[float, list[Strip]]:
    """The largest scale that fits one page. If none does, the bill flows at full size."""
    for scale in (*_SCALES, 1):
        layout = PageLayout(content, setter, _WIDTH / scale)
        strips = [*layout.body(), layout.footer(scale=scale)]
        if sum(strip.height * scale for strip in strips) <= _HEIGHT:
            break
    return scale, strips


def _draw(pdf: FPDF, setter: Typesetter, strip: Strip, *, top: float, scale: float) -> None:
    for box in strip.boxes:
        pdf.set_fill_color(box.colour)
        pdf.rect(_MARGIN + box.x * scale, top + box.y * scale, box.width * scale, box.height * scale, style="F")
    for text, style, x, baseline, rtl in strip.words:
        scaled = style._replace(size=style.size * scale)
        setter.draw(text, scaled, x=_MARGIN + x * scale, baseline=top + baseline * scale, rtl=rtl)
