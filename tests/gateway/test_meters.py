"""Readings in, and usage and events out."""

from decimal import Decimal

import pytest

from tests.office import account, days_of, history, monthly, payment, register


def usage(api):
    return api.get("/v1/accounts/0100/usage", "meter").json()


def test_the_reply_names_each_refused_row_and_the_rest_are_durable(api, office):
    office.send(account("2019-03-01"))
    rows = [
        {"account": "0100", "read_at": "2019-03-01", "register_kwh": 0},
        {"account": "0100", "read_at": "2019-02-31", "register_kwh": 5},
        {"account": "0100", "start": "2019-03-01", "minutes": 30, "wh": [1] * 96},
        "a row",
        {"account": "0100", "read_at": "2019-04-01", "register_kwh": 100.5},
    ]
    for _ in range(2):
        response = api.post("/v1/readings", rows, "meter")
    refused = {row["row"]: row["reason"] for row in response.json()["refused"]}
    assert (response.status_code, response.json()["accepted"], list(refused)) == (207, 2, [1, 2, 3])
    assert refused[1].startswith('read_at "2019-02-31"')
    assert "holds 96 values" in refused[2]
    office.send()
    assert (office.units(), office.set_aside()) == ([100], [])


def test_an_account_with_an_unknown_tariff_is_refused_in_the_reply(api):
    response = api.post("/v1/accounts", [account("2019-03-01", "B2").model_dump(mode="json")])
    assert (response.status_code, response.json()["accepted"]) == (422, 0)
    assert "did you mean B-2(a)" in response.json()["refused"][0]["reason"]


def test_udil_rows_of_an_unknown_meter_or_a_failed_envelope_are_refused(api):
    row = {"msn": "9", "meter_datetime": "2019-04-01 00:00:00", "active_energy_pos_tl": "1"}
    assert api.post("/v1/udil/billing_data", {"status": 1, "data": [row]}, "meter").json()["refused"][0]["row"] == 0
    assert api.post("/v1/udil/billing_data", {"status": 0, "data": [row]}, "meter").status_code == 400


def test_usage_so_far_is_priced_with_its_fuel_adjustment_and_changes_nothing(api, office):
    office.live(account("2026-04-01"), history("2026-03", 100, 100), days_of("2026-04-01", 10, 125), until="2026-04-11")
    found = usage(api)
    lines = {line["code"]: Decimal(line["amount"]) for line in found["estimate"]["lines"]}
    assert (found["kwh"], found["projected_kwh"], found["measured_to"]) == ("60", "180", "2026-04-11T00:00:00")
    assert (lines["energy"], lines["fca"], found["warnings"]) == (Decimal("632.40"), Decimal("142.35"), [])
    assert (usage(api), office.bills()) == (found, [])


@pytest.mark.parametrize(
    ("read_on", "kwh", "warning"),
    [
        ("2026-04-29", 170, None),
        ("2026-04-29", 185, "has used 185 units. Above 200 it loses its protected rates"),
        ("2026-04-11", 90, "is heading for 270"),
        ("2026-04-29", 201, "over the protected limit of 200"),
    ],
)
def test_a_protected_home_is_warned_as_it_nears_200_units(api, office, read_on, kwh, warning):
    office.live(account("2026-04-01"), register("2026-04-01", 0), register(read_on, kwh), until=read_on)
    assert [warning in text for text in usage(api)["warnings"]] == ([True] if warning else [])


def test_an_unprotected_home_is_not_warned_and_an_unknown_account_is_404(api, office):
    office.live(
        account("2026-04-01"),
        history("2026-03", 300),
        register("2026-04-01", 0),
        register("2026-04-20", 195),
        until="2026-04-20",
    )
    assert usage(api)["warnings"] == []
    assert [api.get(f"/v1/accounts/9/{part}").status_code for part in ("usage", "bills", "statement")] == [404] * 3


def test_the_feed_pages_through_every_event_once_and_picks_up_new_ones(api, office):
    for name in "ABC":
        office.send(account("2019-03-01", account=name), monthly("2019-03-01", 0, 100, 200, account=name))
    ids, after = [], ""
    while (found := api.get("/v1/events", "bank", after=after, limit=4).json())["events"]:
        ids, after = ids + [event["id"] for event in found["events"]], found["next"]
    assert (ids, found["next"]) == (["A:1", "A:2", "B:1", "B:2", "C:1", "C:2"], after)
    office.send(payment("2019-05-02", 5, account="B"))
    (event,) = api.get("/v1/events", "bank", after=after).json()["events"]
    assert (event["id"], event["type"], event["data"]["amount"]) == ("B:3", "nirkh.payment.applied.v1", "-5.00")
