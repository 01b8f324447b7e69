import threading
from dataclasses import replace
from functools import partial
from http.server import SimpleHTTPRequestHandler, ThreadingHTTPServer
from io import BytesIO
from pathlib import Path

import pytest
from pypdf import PdfReader

from nirkh import printing
from nirkh.printing import render_html
from tests.browser import browser, page  # noqa: F401
from tests.printing.sheets import BILL, HOME, READ, home, long_bill

POLICY = "default-src 'none'; style-src 'self'; font-src 'self'; img-src 'self'"


class Strict(SimpleHTTPRequestHandler):
    def end_headers(self):
        self.send_header("Content-Security-Policy", POLICY)
        super().end_headers()

    def log_message(self, *_):
        pass


@pytest.fixture
def show(page, tmp_path):  # noqa: F811
    """Open a bill. Any request that is blocked, fails or leaves the server fails the test."""
    (tmp_path / "static").symlink_to(Path(printing.__file__).with_name("static"))
    (tmp_path / "favicon.ico").touch()
    server = ThreadingHTTPServer(("127.0.0.1", 0), partial(Strict, directory=tmp_path))
    threading.Thread(target=server.serve_forever, args=[0.01], daemon=True).start()
    origin, faults = f"http://127.0.0.1:{server.server_port}/", []
    page.on("console", lambda message: message.type == "error" and faults.append(message.text))
    page.on("request", lambda request: request.url.startswith(origin) or faults.append(request.url))
    page.on("requestfailed", lambda request: faults.append(request.url))

    def opened(sheet, pdf_url="/bill.pdf"):
        (tmp_path / "bill.html").write_text(render_html(sheet, pdf_url=pdf_url), encoding="utf-8")
        page.goto(origin + "bill.html")
        page.evaluate("document.fonts.ready")
        return page

    yield opened
    server.shutdown()
    server.server_close()
    assert faults == []


def test_the_page_shows_the_bill_in_its_own_fonts_under_a_strict_policy(show):
    shown = show(HOME)
    assert shown.evaluate("[...document.fonts].map(font => font.status)") == ["loaded"] * 3
    assert shown.inner_text(".amount") == "Rs 13,133"
    assert shown.locator(".later strong").all_inner_texts() == ["Rs 13,649", "Rs 14,164"]
    assert shown.locator(".charges tbody tr").first.locator("td").all_inner_texts() == [
        "Energy, unprotected 201-300 slab", "بجلی کی قیمت", "271 kWh × Rs 33.10", "[1]", "8,970.10",
    ]  # fmt: skip
    assert "September 2026: 271 units" in shown.get_attribute(".chart", "aria-label")
    assert shown.get_by_role("img", name="Barcode of 11110000001").is_visible()


@pytest.mark.parametrize(
    "sheet",
    [HOME, home(readings=[READ] * 5, revision=2, final=True, estimated_kwh=40), long_bill()],
    ids=["ordinary", "eventful", "long"],
)
def test_the_page_prints_on_one_a4_sheet(show, sheet):
    (printed,) = PdfReader(BytesIO(show(sheet).pdf(prefer_css_page_size=True))).pages
    assert (printed.mediabox.width, printed.mediabox.height) == pytest.approx((595, 842), abs=1)
    assert "Download" not in printed.extract_text()


def test_a_phone_shows_the_amount_first_and_needs_no_sideways_scrolling(show):
    shown = show(long_bill(name="W" * 300))
    shown.set_viewport_size({"width": 340, "height": 640})
    assert shown.evaluate("document.documentElement.scrollWidth") == 340
    assert shown.locator(".amount").bounding_box()["y"] < 320


def test_markup_in_any_text_stays_text(show):
    text = '"></svg><script>document.title="x"</script><img src=/x>{{ 7*7 }}'
    line = replace(BILL.lines[0], description=text, source=text)
    sheet = home(
        name=text, meter=text, consumer_number='"><img>', warnings=[text], lines=[line], revision=2, reason=text
    )
    shown = show(sheet, pdf_url=text)
    assert shown.locator("script, img, style, [style]").count() == 0
    assert shown.inner_text("main").count(text) == 6
    assert shown.get_attribute("nav a", "href") == text
