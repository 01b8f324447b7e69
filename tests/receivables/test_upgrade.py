"""Accounts stored by release 5606446: see `released.py`."""

import gzip
import re

import pytest

from nirkh.model.inputs import ReversePayment, Rework
from nirkh.runtime.store.database import DATABASE_FILE, reading
from nirkh_app.audit import audit
from nirkh_cli.terminal import Status
from nirkh_surcharge.views import statement
from tests.office import Office, payment, register
from tests.receivables.released import NAMES, STORED

# May's 600 units bear a tenth of 600 x 18.53, and June's 300 half of that.
MAY, JUNE = 1112, 556
POSTED = {"healthy": JUNE, "wiped": 0, "reissued": 1167, "made-good": MAY, "delivered": 0, "postdated": JUNE}
RIGHT = dict.fromkeys(NAMES, JUNE) | {"made-good": MAY + JUNE, "postdated": 0}


@pytest.fixture
def upgraded(tmp_path):
    (tmp_path / DATABASE_FILE).write_bytes(gzip.decompress(STORED.read_bytes()))
    office = Office(tmp_path)
    yield office
    office.system.close()


def levied(office):
    def of(name):
        entries = office.statement(name).entries
        return sum(entry.amount for entry in entries if entry.kind in ("late_surcharge", "reversal") and not entry.by)

    return {name: of(name) for name in NAMES}


def listed(office):
    faults = audit(office.system, Status()).faults
    return {re.search(r"`nirkh problems retry --account (\S+)`", fault)[1] for fault in faults}


def test_old_surcharges_stand_and_are_listed_until_a_retry_mends_them(upgraded):
    wrong = set(NAMES) - {"healthy"}
    assert (levied(upgraded), listed(upgraded)) == (POSTED, wrong)
    upgraded.send([payment("2019-07-05", 1, "July", account=name) for name in NAMES])
    upgraded.until("2019-07-07")
    assert (levied(upgraded), listed(upgraded)) == (POSTED, wrong)
    upgraded.send([Rework.of(name) for name in NAMES])
    upgraded.until("2019-07-08")
    assert (levied(upgraded), listed(upgraded)) == (RIGHT, set())


def test_the_statement_shows_the_surcharge_as_it_was_posted(upgraded):
    with reading(upgraded.system.engine) as connection:
        for shown in (statement(connection, name) for name in NAMES):
            assert sum(item.amount for item in shown.unpaid) == shown.balance


def test_the_next_bill_is_surcharged_only_if_its_payable_is_not_paid(upgraded):
    upgraded.live([register("2019-07-10", 2700, account=name) for name in NAMES], until="2019-07-10")
    asked = {name: upgraded.bills(account=name)[-1].payable - (name == "healthy") for name in NAMES}
    upgraded.live([payment("2019-07-11", asked[name], "July", account=name) for name in NAMES], until="2019-08-01")
    surcharge = upgraded.bills(account="healthy")[-1].late_steps[0].surcharge
    assert levied(upgraded) == POSTED | {"healthy": JUNE + surcharge}


def test_an_old_payment_can_still_bounce_or_be_reported_late(upgraded):
    june = upgraded.bills(account="healthy")[-1].payable
    upgraded.send(payment("2019-06-20", june, "June", account="healthy"))
    assert levied(upgraded)["healthy"] == 0
    upgraded.send(ReversePayment(account="healthy", payment_id="May", command_id="C2", by="A cashier", why="Returned"))
    assert levied(upgraded)["healthy"] == MAY
