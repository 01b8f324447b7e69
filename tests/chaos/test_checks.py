"""The fault run's own checks: each notices what it is there for."""

import json
from dataclasses import replace

import pytest

from nirkh.model.events import BILL_ISSUED, PAYMENT_APPLIED
from tests.chaos.books import Books
from tests.chaos.checks import differences
from tests.chaos.outsider import Record
from tests.chaos.script import write_script

BILL = json.dumps({"id": "0100:2019-03-01", "revision": 1, "payable": "3940"})
NAME = "0100:2019-03-01 revision 1"
ENTRY = {"kind": "payment", "reference": "P1", "paisa": -500, "date": "2019-04-05"}
BOOKS = Books({NAME: BILL}, {"0100": [ENTRY]}, {"0100": 3935}, {"0100": 2}, {}, {b"poison": "Invalid JSON"}, 0)


def event(number, kind, value):
    return Record(0, b"0100", value.encode(), [("ce_id", b"0100:%d" % number), ("ce_type", kind.encode())])


ISSUED, PAID = event(1, BILL_ISSUED, BILL), event(2, PAYMENT_APPLIED, "{}")


def found(events=(ISSUED, PAID), **changes):
    return "\n".join(differences(expected=BOOKS, found=replace(BOOKS, **changes), events=events, poison=[b"poison"]))


def test_an_event_delivered_again_is_no_difference():
    assert found([ISSUED, PAID, ISSUED]) == ""


@pytest.mark.parametrize(
    ("damage", "said"),
    [
        ({"bills": {}}, "is lost"),
        ({"bills": {NAME: BILL.replace("3940", "3941")}}, "differs in payable"),
        ({"bills": {NAME: BILL, "another": BILL}}, "should not have been issued"),
        ({"entries": {"0100": [ENTRY, ENTRY]}}, "in place of nothing"),
        ({"balances": {"0100": 3930}}, "is 3930, not 3935"),
        ({"held": {"0100": "no reading"}}, "The hold of 0100"),
        ({"events": [PAID]}, "is not on the bills topic"),
        ({"events": [PAID, ISSUED]}, "first appear as [2, 1]"),
        ({"events": [ISSUED, PAID, event(2, PAYMENT_APPLIED, "[]")]}, "has two contents"),
        ({"events": [ISSUED, event(2, BILL_ISSUED, BILL)]}, "under two ids"),
        ({"set_aside": {}}, "was not set aside"),
        ({"set_aside": {b"poison": "", b"sound": "an outage"}}, "was set aside: an outage"),
        ({"unsent": 1}, "outbox"),
    ],
)
def test_each_kind_of_damage_is_reported(damage, said):
    assert said in found(**damage)


def test_the_inputs_depend_only_on_the_seed():
    def inputs(seed):
        return [(step.tick, step.messages) for step in write_script(seed=seed, accounts=30)]

    assert inputs(1) == inputs(1) != inputs(2)
