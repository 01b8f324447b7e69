"""What a row may hold, and why one is refused."""

from datetime import UTC, datetime
from decimal import Decimal

import pytest
from hypothesis import HealthCheck, given, settings
from hypothesis import strategies as st
from sqlalchemy import select

from nirkh.runtime.store import dead_letters
from nirkh_gateway.tables import meter_events
from tests.gateway.udil.meter import APRIL, DAILY, MARCH, MONTHLY, MSN, PROFILE, home, offer, row, send
from tests.office import ID


def event(code, at="2019-03-05 10:00:00"):
    return {"msn": MSN, "event_datetime": at, "event_code": code}


def test_padded_json_and_typed_database_rows_give_the_same_registers(office):
    office.send(home())
    padded = {"MSN ": f"{MSN} ", "Meter_DateTime": f"{MARCH} 00:00:00", "active_energy_pos_tl ": " 1000.1"}
    typed = {"msn": int(MSN), "meter_datetime": datetime(2019, 3, 31, 19, tzinfo=UTC), "active_energy_pos_t1": None}
    send(office, DAILY, padded, typed | {"active_energy_pos_tl": 1350.1})
    send(office, DAILY, typed | {"active_energy_pos_tl": Decimal("1350.100")})
    assert (office.units(), office.reasons()) == ([350], [])


@pytest.mark.parametrize(
    ("bad", "reason"),
    [
        ([1, 2], "must be an object"),
        (row(MARCH, 1, msn="", global_device_id=None), "names no meter"),
        (row(MARCH, 1, msn="3097\0"), "msn holds a control character"),
        (row(MARCH, 1, msn="\ud800"), "msn holds a control character"),
        (row(MARCH, 1, MSN="other"), "msn is given twice"),
        (row("2019-02-30", 1), "not a usable time"),
        (row("0001-01-01 00:00:00+14:00", 1), "not a usable time"),
        (row(MARCH), "a blank is not a zero"),
        (row(MARCH, "NaN"), "not a number"),
        (row(MARCH, "-1"), "must be at least 0"),
        (row(MARCH, "1e999"), "must be at least 0"),
        (row(MARCH, active_energy_pos_tl=10**5000), "over 64 characters"),
        (row(MARCH, active_energy_pos_tl=True), "must be text or a number"),
        (row(MARCH, None, 1, 9 * 10**9, 9 * 10**9), "register_off_peak_kwh"),
        (row(MARCH, active_energy_abs_tl="50"), "have the head-end send pos"),
    ],
)
def test_a_bad_row_is_refused_by_its_index_and_the_rest_are_taken(office, bad, reason):
    office.send(home())
    refused = offer(office, DAILY, row(MARCH, 1000), bad, row(APRIL, 1100))
    assert list(refused) == [1]
    assert reason in refused[1]
    assert office.units() == [100]


COLUMNS = [*row(MARCH, 1, 1, 1), *event(1), "mdi_reset_datetime", "active_mdi_pos_tl", "active_energy_neg_tl"]
CELLS = st.one_of(
    st.none(),
    st.integers(),
    st.floats(),
    st.decimals(),
    st.datetimes(),
    st.text(st.characters(codec=None)),
    st.binary(),
    st.lists(st.booleans()),
)


@settings(max_examples=100, deadline=None, database=None, suppress_health_check=list(HealthCheck))
@given(
    st.sampled_from([DAILY, MONTHLY, PROFILE, "events"]), st.dictionaries(st.sampled_from(COLUMNS), CELLS, max_size=2)
)
def test_no_content_raises_or_reaches_a_reason_unprintable(office, table, changes):
    office.send(home())
    refused = offer(office, table, row(MARCH, 10, 4, 6) | event(117) | changes)
    assert all(dead_letters.printable(reason) == reason for reason in refused.values())


def test_abs_is_import_only_where_the_row_shows_that_nothing_was_ever_exported(office):
    office.send(home())
    send(office, DAILY, row(MARCH, 1000), row(APRIL, active_energy_abs_tl="1100", active_energy_neg_tl="0"))
    assert list(offer(office, DAILY, row(APRIL, active_energy_abs_tl="1105", active_energy_neg_tl="5"))) == [0]
    assert office.units() == [100]


def test_events_are_stored_once_and_only_tampering_is_listed(office):
    office.send(home())
    for _ in range(2):
        send(office, "events", event("111"), event(112, "2019-03-05 11:00:00"), event(117), event("117 "))
    with office.system.engine.begin() as connection:
        stored = connection.execute(select(meter_events.c.account, meter_events.c.code)).all()
    assert sorted(stored) == [(ID, 111), (ID, 112), (ID, 117)]
    (notice,) = office.set_aside()
    assert (notice.service, notice.kind, notice.account) == ("intake", "notice", ID)
    assert "Event 117 at 2019-03-05 10:00:00 suggests tampering" in notice.reason
    assert list(offer(office, "events", event("1.5"), event(2**31), event(""))) == [0, 1, 2]
