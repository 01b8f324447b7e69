"""The consumer's bill, for the terminal, as a web page and as a PDF. Of Nirkh it imports only the model.

`content` puts a bill into words, with `labels`, `line_working` and `figures`. `page` and `pdf` only lay those out.
`bill_text` is the shorter bill of the terminal.
"""

from nirkh.printing.content import Sheet, describe
from nirkh.printing.page import render_html

__all__ = ["Sheet", "render_html", "render_pdf"]


def render_pdf(sheet: Sheet, *more: Sheet) -> bytes:
    """One file, in which each bill starts a page."""
    # fpdf is slow to import, and most commands never need it.
    from nirkh.printing.pdf import render

    return render(describe(sheet), *map(describe, more))
