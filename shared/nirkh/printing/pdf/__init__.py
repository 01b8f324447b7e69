"""The bill as a PDF: one A4 page, in smaller type if need be, and more pages only when that would be unreadable."""

from fpdf import FPDF

from nirkh.printing.content import Content
from nirkh.printing.pdf.layout import PageLayout
from nirkh.printing.pdf.strips import Strip
from nirkh.printing.pdf.typesetting import Typesetter

_MARGIN, _WIDTH, _HEIGHT = 12, 186, 273
_SCALES = (1, 0.95, 0.9, 0.85, 0.8, 0.75, 0.7, 0.66, 0.62)


def render(content: Content) -> bytes:
    pdf = FPDF(format="A4")
    pdf.set_auto_page_break(False)
    pdf.c_margin = 0
    # Otherwise "{nb}" in a name would turn into the number of pages.
    pdf.alias_nb_pages("")
    pdf.set_title(content.title)
    pdf.set_creator("Nirkh")
    pdf.set_lang("en")
    pdf.add_page()
    setter = Typesetter(pdf)
    scale, body, footer = _fitted(content, setter)
    used = 0.0
    for band in [*body, footer]:
        height = band.height * scale
        if used + height > _HEIGHT:
            pdf.add_page()
            used = 0
        _draw(pdf, setter, band, top=_MARGIN + (_HEIGHT - height if band is footer else used), scale=scale)
        used += height
    return bytes(pdf.output())


def _fitted(content: Content, setter: Typesetter) -> tuple[float, list[Strip], Strip]:
    """The largest scale that fits one page. If none does, the bill flows at full size."""
    for scale in (*_SCALES, 1):
        layout = PageLayout(content, setter, _WIDTH / scale)
        body, footer = layout.body(), layout.footer(scale=scale)
        if sum(band.height * scale for band in [*body, footer]) <= _HEIGHT:
            break
    return scale, body, footer


def _draw(pdf: FPDF, setter: Typesetter, band: Strip, *, top: float, scale: float) -> None:
    for box in band.boxes:
        pdf.set_fill_color(box.colour)
        pdf.rect(_MARGIN + box.x * scale, top + box.y * scale, box.width * scale, box.height * scale, style="F")
    for text, style, x, baseline, rtl in band.words:
        scaled = style._replace(size=style.size * scale)
        setter.draw(text, scaled, x=_MARGIN + x * scale, baseline=top + baseline * scale, rtl=rtl)
