"""A bill with no days of its own, beside an ordinary one that starts on the same day."""

import pytest

from nirkh.printing.bill_text import print_bill
from nirkh.runtime.store.database import reading
from nirkh_surcharge.views import events_after
from tests.office import ID, account
from tests.receivables.ledger import bill, charges, faults, supplement

IDS = [f"{ID}:2019-04-01", f"{ID}:2019-04-01/S1", f"{ID}:2019-04-01/S2"]


@pytest.fixture
def supplied(office):
    office.live(account("2019-04-01"), until="2019-05-01")
    bill(office, supplement("2019-04-01", 1, 120), charges("2019-04-01", "2019-05-01", 1000))
    bill(office, supplement("2019-04-01", 2, -20))
    yield office
    assert faults(office) == []


def test_each_is_issued_and_published_under_its_own_id(supplied):
    assert [(each.id, each.payable) for each in supplied.bills()] == list(zip(IDS, [1120, 120, 1100], strict=True))
    with reading(supplied.system.engine) as connection:
        events, _ = events_after(connection, {}, 10)
    assert [event["data"]["id"] for event in events] == [IDS[1], IDS[0], IDS[2]]


def test_a_revision_leaves_them_alone(supplied):
    bill(supplied, supplement("2019-04-01", 3, 5), revising="2019-03-01")
    assert [(each.supplement, each.revision) for each in supplied.bills()] == [(1, 1), (2, 1), (3, 1)]
    assert supplied.statement().balance == 120 - 20 + 5


def test_a_number_is_issued_once(supplied):
    bill(supplied, supplement("2019-04-01", 1, 120))
    bill(supplied, supplement("2019-04-01", 1, 130))
    assert supplied.statement().balance == 1100
    assert supplied.reasons() == [
        f"{IDS[1]} has been issued with other charges, and a supplementary bill is never revised"
    ]


def test_each_has_its_own_page_and_pdf(supplied, api):
    listed = api.get(f"/v1/accounts/{ID}/bills").json()
    assert [each["id"] for each in listed] == IDS
    for each in listed:
        page = api.http.get(each["link"]).text
        assert f"Bill {each['id']}, revision 1" in page
        assert ("Supplementary bill" in page) == ("supplement" in each)
        assert api.http.get(each["link"] + "/pdf").content.startswith(b"%PDF")


def test_the_terminal_names_it_and_the_last_day_of_supply(supplied, capsys):
    print_bill(supplied.bills()[1])
    printed = capsys.readouterr().out
    assert "supplementary bill 1" in printed
    assert "last supplied on 2019-03-31" in printed
