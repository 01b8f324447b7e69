"""The whole way from meter to bank over HTTP, for whichever system is behind the gateways."""

from concurrent.futures import ThreadPoolExecutor

from tests.runtime.cluster.running import eventually

TERMS = {
    "disco": "LESCO",
    "tariff": "A-1(a)",
    "phase": 1,
    "sanctioned_load_kw": "2",
    "cycle_day": 1,
    "since": "2019-03-01",
}
AS_OF = "2019-04-02"


def readings_to_a_zero_balance(*gateways):
    """A hundred units in March 2019 cost Rs 783: see tests/services/test_ledger.py."""
    first, last = gateways[0], gateways[-1]
    opened = first.post(
        "/v1/accounts", [TERMS | {"account": "0100", "meter": "77", "reference": "11220100", "name": "A home"}]
    )
    assert opened.json() == {"accepted": 1, "refused": []}
    opening = [{"account": "0100", "read_at": "2019-03-01", "register_kwh": "500"}]
    closing = {
        "status": "1",
        "data": [{"msn": "77", "meter_datetime": "2019-04-01 00:00:00", "active_energy_pos_tl": "600"}],
    }
    eventually(lambda: last.inquire("0100")["response_Code"] == "00")
    for _ in range(2):
        assert first.post("/v1/readings", opening, "meter").status_code == 200
        assert last.post("/v1/udil/monthly_billing_data", closing, "meter").status_code == 200

    (bill,) = eventually(lambda: first.get("/v1/accounts/0100/bills", "bank").json())
    assert (bill["kwh"], bill["payable"], bill["revision"]) == ("100", "783", 1)
    assert "783" in last.http.get(bill["link"]).text
    unpaid = last.inquire("11220100")
    assert (unpaid["bill_status"], unpaid["amount_within_dueDate"]) == ("U", "+0000000078300")

    with ThreadPoolExecutor(8) as pool:
        codes = pool.map(lambda index: gateways[index % len(gateways)].pay("11220100", 78300), range(8))
    assert sorted(codes) == ["00", *["03"] * 7]
    assert [gateway.inquire("11220100")["bill_status"] for gateway in gateways] == ["P"] * len(gateways)

    eventually(lambda: first.statement("0100")["balance"] == "0.00")
    assert [entry["kind"] for entry in last.statement("0100")["entries"]] == ["bill", "payment"]
    assert first.inquire("11220100")["amount_within_dueDate"] == "+0000000000000"
    return first.get("/v1/events", "bank").json()["events"]
