"""`nirkh audit` and `nirkh backup`."""

import json

import pytest
from sqlalchemy import text

from nirkh_app.audit import audit
from tests import examples
from tests.office import account, days_of, monthly, payment


@pytest.fixture
def billed(office):
    office.send(account("2019-03-01"), monthly("2019-03-01", 0, "100.4"), payment("2019-04-02", 500))
    office.send(account("2019-03-01", account="I"), days_of("2019-03-01", 31, 100, account="I"))
    return office


def test_the_audit_accounts_for_every_unit_and_rupee(billed, nirkh):
    found = json.loads(nirkh("audit", "--data", billed.folder, "--format", "json").stdout)
    assert [found[f"kwh_{name}"] for name in ("received", "carried", "billed")] == ["249.200", "1.200", "248.000"]
    assert found["rupees_on_bills"] == found["rupees_in_ledger"] == str(sum(bill.current for bill in billed.bills()))
    assert (found["rupees_debits"], found["faults"]) == (found["rupees_credits"], [])


@pytest.mark.parametrize(
    ("damage", "fault"),
    [
        ("UPDATE rating_registers SET document = replace(document, '100.4', '130.4')", "30 units from 2019-03-01"),
        ("DELETE FROM rating_intervals WHERE key = '2019-03-09'", "-4.8 units from 2019-03-01"),
        ("DELETE FROM surcharge_bills WHERE account = 'I'", "rated but not billed"),
        ("DELETE FROM rating_periods WHERE account = 'I'", "billed but not rated"),
        ("DELETE FROM surcharge_ledger WHERE kind = 'bill'", "but the ledger has Rs 0.00"),
        ("DELETE FROM surcharge_ledger WHERE kind = 'payment'", "its balance is Rs 283.00"),
        ("UPDATE surcharge_ledger SET postings = replace(postings, '\"cash\":5', '\"cash\":6')", "does not balance"),
        ("UPDATE surcharge_bills SET document = replace(document, '579.00', '578.00')", "do not add up"),
        ("UPDATE surcharge_totals SET paisa = 1 WHERE name = 'cash'", "the total of cash is Rs 0.01"),
        ("INSERT INTO gateway_receipts VALUES ('I', 'x', 'I', 'B', 'k', '1', '2019-04-02', '1', 5, 0)", "receipt x"),
    ],
)
def test_the_audit_finds_damage(billed, damage, fault):
    with billed.system.engine.begin() as connection:
        for trigger in connection.scalars(text("SELECT name FROM sqlite_master WHERE type = 'trigger'")).all():
            connection.execute(text(f"DROP TRIGGER {trigger}"))
        connection.exec_driver_sql(damage)
    assert fault in " | ".join(audit(billed.system).faults)


def test_a_backup_is_a_data_folder_that_goes_on_to_the_same_bills(nirkh):
    nirkh("run", *examples.FILES, "--as-of", "2026-08-12", "--data", "live")
    nirkh("backup", "copy", "--data", "live")
    assert "already holds" in nirkh("backup", "copy", "--data", "live", status=2).stderr
    for folder in ("live", "copy"):
        nirkh("run", "--as-of", examples.AS_OF, "--data", folder)
    live, copy = (nirkh("bills", "--data", folder, "--format", "jsonl").stdout for folder in ("live", "copy"))
    assert (copy, copy.count("\n")) == (live, 13)
    assert "It all reconciles" in nirkh("audit", "--data", "copy").stdout
