import subprocess
import sys
from io import BytesIO

import pytest
from fpdf import FPDF
from pypdf import PdfReader

from nirkh.printing import render_pdf
from nirkh.printing.pdf.typesetting import Style, Typesetter
from tests.printing.sheets import BILL, HOME, home, long_bill


def pages(sheet):
    return PdfReader(BytesIO(render_pdf(sheet))).pages


def words(sheets):
    return " ".join(" ".join(page.extract_text() for page in sheets).split())


def test_the_pdf_is_one_a4_page_with_every_figure():
    (page,) = pages(HOME)
    assert (round(page.mediabox.width), round(page.mediabox.height)) == (595, 842)
    text = words([page])
    shown = ["Rs 13,133", "Rs 13,649", "Rs 14,164", "29 Sep 2026", "8,640", "8,911", "271 kWh × Rs 33.10", "S.R.O. 279"]
    assert [each for each in shown + [f"{line.amount:,.2f}" for line in BILL.lines] if each not in text] == []
    assert "\ufffd" not in text


def test_several_bills_share_one_file_and_each_starts_a_page():
    file = render_pdf(home(name="First home"), home(name="Second home"))
    first, second = PdfReader(BytesIO(file)).pages
    assert "First home" in words([first])
    assert "Second home" in words([second])


def test_a_long_bill_shrinks_to_one_page():
    (page,) = pages(long_bill())
    text = words([page])
    assert all(f"{7000 + index:,}.00" in text for index in range(30))
    assert (text.count("Warning"), text.count("Example home")) == (8, 23)


def test_a_bill_too_long_to_shrink_flows_on_and_loses_nothing():
    sheets = pages(long_bill(lines=70, warnings=30))
    text = words(sheets)
    assert len(sheets) > 1
    assert all(f"{7000 + index:,}.00" in text for index in range(70))
    assert text.count("Warning") == 30


def test_markup_in_a_name_is_printed_as_typed():
    name = r"A <b>**x**</b> {nb} ) Tj \("
    assert name in words(pages(home(name=name)))


def test_a_letter_that_the_fonts_lack_is_marked_and_control_characters_are_dropped():
    assert "a\ufffdb cd" in words(pages(home(name="a漢b\nc\x00\u202ed")))


@pytest.mark.parametrize("name", ["W" * 300, "گ" * 300, "\u200c", "\u064e (", "\u200f12 مثالی\u200d"])
def test_an_awkward_name_still_gives_one_page(name):
    assert len(pages(home(name=name, consumer_number="کھاتہ"))) == 1


def test_urdu_letters_are_joined():
    setter = Typesetter(FPDF())
    apart = sum(setter.width(letter, Style()) for letter in "بجلی")
    assert setter.width("بجلی", Style()) < 0.8 * apart


def test_an_urdu_name_runs_from_the_right_around_its_english_words():
    drawn = []

    class Recording(FPDF):
        def cell(self, w, text):
            drawn.append((self.x, text.strip()))

        def text(self, x, y, text):
            drawn.append((x, text.strip()))

    Typesetter(Recording()).draw("مثالی Block B گھر", Style(), x=10, baseline=10, rtl=True)
    assert [text for _, text in sorted(drawn)] == ["گھر", "Block B", "مثالی"]


def test_fpdf_is_not_imported_until_a_pdf_is_wanted():
    check = "import sys, nirkh.printing; sys.exit('fpdf' in sys.modules)"
    assert subprocess.run([sys.executable, "-c", check]).returncode == 0
