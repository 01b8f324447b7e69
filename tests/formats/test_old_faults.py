"""The audit lists the accounts that release 5606446 billed wrongly, and a retry mends them."""

import json

from tests.formats.in_flight.stored import HEALTHY, TOUCHED, unpack


def test_the_audit_lists_just_the_touched_accounts_and_a_retry_mends_them(nirkh, tmp_path):
    def listed(status):
        faults = json.loads(nirkh("audit", "--format", "json", status=status).stdout)["faults"]
        return {fault.split()[1].removesuffix(":") for fault in faults}

    def bills():
        return [json.loads(row) for row in nirkh("bills", "--format", "jsonl").stdout.splitlines()]

    def own(account):
        return [bill for bill in after if bill["account"] == account]

    unpack(tmp_path / "nirkh-data")
    nirkh("run", "--as-of", "2026-08-21", status=(0, 1))
    before = bills()
    assert listed(1) == set(TOUCHED)
    nirkh("problems", "retry", *(f"--account={name}" for name in (*TOUCHED, *HEALTHY)), status=(0, 1))
    assert listed(0) == set()
    after = bills()
    assert [bill for bill in after if bill["account"] in HEALTHY] == [b for b in before if b["account"] in HEALTHY]
    assert any(bill.get("supplement") for bill in own("closed-without-fuel"))
    assert any(line.get("band") == "export" for bill in own("bank-lost") for line in bill["lines"])
    assert all(float(bill["off_peak_kwh"]) >= 0 for bill in own("solar-estimate"))
    assert own("closure-ignored")[1]["final"]
