"""The consumer's bill, as a web page and as a PDF.

`content` decides what a bill says; `page` and `pdf` only lay it out. It may import `nirkh`, and knows nothing of HTTP.
"""

from nirkh.printing.content import Sheet, describe
from nirkh.printing.page import render_html

__all__ = ["Sheet", "render_html", "render_pdf"]


def render_pdf(sheet: Sheet) -> bytes:
    # fpdf is slow to import, and most commands never need it.
    from nirkh.printing.pdf import render

    return render(describe(sheet))
