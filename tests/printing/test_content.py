from decimal import Decimal

import pytest
from barcode.charsets import code128

from nirkh.model.bills import Code
from nirkh.printing import labels, line_working
from nirkh.printing.content import describe
from nirkh.printing.figures import barcode, chart
from tests.office import SHIPPED, account, monthly
from tests.printing.sheets import BILL, HOME, READ, home


def test_a_bill_asks_for_its_amount_by_the_due_date_and_for_more_after_it():
    demand = describe(HOME).demand
    assert (demand.headline.value, demand.due.value) == ("Rs 13,133", "29 Sep 2026")
    assert demand.later == [
        ("From 30 Sep 2026", "Rs 516 surcharge", "Rs 13,649"),
        ("From 3 Oct 2026", "Rs 1,031 surcharge", "Rs 14,164"),
    ]


@pytest.mark.parametrize(
    ("changes", "headline"),
    [
        ({"payable": Decimal(-1200)}, (labels.CREDIT, "Rs 1,200")),
        ({"payable": Decimal(0)}, (labels.NOTHING, "Rs 0")),
        ({"superseded": True}, (labels.DO_NOT_PAY, "Superseded")),
        ({"cancelled": True}, (labels.DO_NOT_PAY, "Cancelled")),
    ],
)
def test_a_bill_that_is_not_to_be_paid_has_no_due_date_and_no_surcharge(changes, headline):
    demand = describe(home(**changes)).demand
    assert (demand.headline, demand.due, demand.later) == (headline, None, [])


def test_a_cancelled_bill_does_not_show_the_readings_that_were_wrong():
    content = describe(home(cancelled=True, revision=2, lines=[], reason="A reading moved"))
    assert [notice.en for notice in content.notices] == ["Cancelled: another bill covers these days. A reading moved."]
    assert content.readings == content.totals == []


def test_a_bill_says_when_it_is_revised_final_or_estimated():
    content = describe(home(revision=2, reason="Late readings", final=True, estimated_kwh=Decimal(40)))
    assert [notice.en for notice in content.notices] == [
        "Revised bill. It replaces revision 1. Late readings.",
        "Final bill for this account.",
        "Estimated bill. 40 units were not measured.",
    ]


def test_an_issued_bill_shows_its_readings_and_the_last_day_of_its_period(office):
    office.live(account("2026-07-15"), monthly("2026-07-15", 1000, 1250), until="2026-08-20")
    content = describe(home(bill=office.bills()[0]))
    assert content.readings == [("kWh", "1,000", "1,250", "× 1")]
    assert dict(content.facts)[labels.PERIOD] == "15 Jul 2026 to 14 Aug 2026 (31 days)"


def test_readings_name_their_meter_when_it_was_changed_in_the_period():
    content = describe(home(readings=[READ, READ.model_copy(update={"meter": "4000"})]))
    assert [reading[0] for reading in content.readings] == ["kWh (5001)", "kWh (4000)"]


def test_every_line_code_and_quantity_has_its_own_urdu_label():
    assert {*Code, *(levy.code for levy in SHIPPED.document.levies)} <= set(labels.LINES)
    exports = {"export_peak_kwh": 1, "export_off_peak_kwh": 1, "estimated_kwh": 1, "max_demand_kw": 1}
    for split in ({}, {"peak_kwh": 1, "off_peak_kwh": 1, "power_factor": 1}):
        assert set(dict(line_working.quantities(BILL.model_copy(update=exports | split)))) <= set(labels.QUANTITIES)


def test_the_chart_keeps_twelve_months_and_tells_a_missing_month_from_an_empty_one():
    figure = chart({"2025-09": 999, "2025-10": 100, "2026-08": 0, "2026-09": 200}, last_month="2026-09")
    _axis, october, september = figure.boxes
    assert september.height == 2 * october.height
    texts = [caption.text for caption in figure.captions]
    assert (texts.count("–"), texts.count("0"), texts.count("999")) == (9, 1, 0)


@pytest.mark.parametrize(("number", "pairs"), [("0110", [1, 10]), ("9912", [99, 12])])
def test_the_barcode_holds_every_digit_and_a_check_symbol(number, pairs):
    bars = barcode(number).boxes
    module = min(bar.width for bar in bars)
    dark = {round(bar.x / module) + step for bar in bars for step in range(round(bar.width / module))}
    modules = "".join("01"[place in dark] for place in range(min(dark), max(dark) + 1))
    symbols = [code128.CODES.index(modules[at : at + 11]) for at in range(0, len(modules) - 13, 11)]
    start_c = 105
    assert symbols == [start_c, *pairs, (start_c + pairs[0] + 2 * pairs[1]) % 103]


@pytest.mark.parametrize("number", ["", "کھاتہ", "a\tb", "x" * 64])
def test_a_number_that_cannot_be_scanned_gets_no_barcode(number):
    assert barcode(number) is None
