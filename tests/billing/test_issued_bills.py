"""Bills that the companies really issued come out again from the shipped catalogue alone."""

from decimal import Decimal
from pathlib import Path
from typing import Any

import pytest

from nirkh.billing.quote import quote
from nirkh.catalogue.loader import read_yaml
from nirkh.catalogue.lookup import Catalogue
from nirkh.model.bills import totals_by_code
from tests.billing.given import request_from

BILLS = read_yaml(Path(__file__).with_name("issued-bills.yaml"))
each_bill = pytest.mark.parametrize("issued", BILLS, ids=lambda issued: issued["bill"])


@each_bill
def test_every_printed_figure_comes_back_within_a_rupee(issued: dict[str, Any], shipped: Catalogue) -> None:
    bill = quote(request_from(issued["given"]), shipped)
    late = bill.late_steps[-1].surcharge if bill.late_steps else 0
    ours = totals_by_code(bill.lines) | {"payable": bill.payable, "late_surcharge": late}
    gaps = {name: ours[name] - Decimal(figure) for name, figure in issued["printed"].items()}
    assert {name: gap for name, gap in gaps.items() if abs(gap) > 1} == {}


@each_bill
def test_the_payable_is_exact_unless_the_case_says_otherwise(issued: dict[str, Any], shipped: Catalogue) -> None:
    bill = quote(request_from(issued["given"]), shipped)
    assert bill.payable - Decimal(issued["printed"]["payable"]) == Decimal(issued.get("payable_off_by", 0))
