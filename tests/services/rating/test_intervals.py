"""From intervals to billed units, demand and power factor."""

from datetime import date, timedelta
from decimal import Decimal

import pytest
from pydantic import ValidationError

from nirkh.ingest import read
from nirkh.model.inputs import Intervals
from nirkh.model.interval_runs import IntervalRun
from nirkh.model.packing import pack
from nirkh_app.audit import audit
from nirkh_cli.terminal import Status
from tests.office import ID, account, day, days_of, history, line, monthly, payment


def block(start, wh, minutes=30, **fields):
    return Intervals(account=ID, start=start, minutes=minutes, wh=wh, **fields)


def march_except(the_day, wh=1000):
    return [each for each in days_of("2019-03-01", 31, wh) if each.start.day != the_day]


def test_a_period_closes_as_soon_as_it_is_complete_whatever_the_order(office):
    days = days_of("2019-03-01", 31)
    office.send(days[:0:-1], days[5:9], account("2019-03-01"))
    assert office.bills() == []
    office.send(days[0])
    (bill,) = office.bills()
    assert (bill.kwh, bill.issue_date) == (148, day("2019-04-01"))  # 31 x 48 x 100 Wh


def test_readings_wait_for_their_account_and_it_is_held_meanwhile(office):
    office.send(days_of("2019-03-01", 31))
    assert "not its account record" in office.holds()[0]
    office.send(account("2019-03-01"))
    assert (office.units(), office.holds()) == ([148], [])


@pytest.mark.parametrize(
    ("first", "days", "peak_from"), [("2019-02-01", 28, 17), ("2019-03-01", 31, 18), ("2019-07-01", 31, 19)]
)
def test_peak_hours_follow_the_season(office, first, days, peak_from):
    by_hour = [hour * 1000 for hour in range(24)]
    office.send(account(first, "A-1(b)"), days_of(first, days, by_hour, minutes=60))
    assert office.bills()[0].peak_kwh == days * sum(range(peak_from, peak_from + 4))


def test_a_period_that_spans_two_seasons_uses_each_days_own_peak(office):
    at_five = [1000 if hour == 17 else 0 for hour in range(24)]
    office.send(account("2019-02-15", "A-1(b)"), days_of("2019-02-15", 28, at_five, minutes=60))
    assert (office.bills()[0].peak_kwh, office.bills()[0].off_peak_kwh) == (14, 14)


@pytest.mark.parametrize(("arc_furnace", "kw"), [(False, 220), (True, 400)])
def test_maximum_demand_goes_by_clock_half_hours_or_an_arc_furnaces_quarters(office, arc_furnace, kw):
    # The two high quarters lie either side of 00:30, so no clock half hour holds both.
    quarters = [10_000, 100_000, 100_000, *[10_000] * 93]
    terms = account("2019-03-01", "B-3", sanctioned_load_kw=600, arc_furnace=arc_furnace)
    office.send(terms, days_of("2019-03-01", 31, quarters, minutes=15))
    assert (office.bills()[0].max_demand_kw, line(office.bills()[0], "fixed")) == (kw, kw * 380)


def test_a_low_power_factor_is_worked_out_from_reactive_energy(office):
    days = days_of("2019-03-01", 31, 40_000, varh=[30_000] * 48)
    office.send(account("2019-03-01", "B-2(a)", sanctioned_load_kw=100), days)
    (bill,) = office.bills()
    assert (bill.power_factor, line(bill, "power_factor")) == (Decimal("0.80"), 80 * 400 * Decimal("0.20"))


def test_a_short_gap_is_interpolated_three_days_after_the_period_ends(office):
    gappy = block("2019-03-10", [1000, None, None, None, None, 6000, *[1000] * 42])
    office.live(account("2019-03-01"), march_except(10), gappy, until="2019-04-03")
    assert office.bills() == []
    office.until("2019-04-04")
    (bill,) = office.bills()
    assert (bill.estimated_kwh, bill.kwh) == (2 + 3 + 4 + 5, 31 * 48 - 5 + 6 + 14)
    assert "4 of 1488 intervals were missing; 14 units are estimated." in bill.warnings


def test_a_long_gap_takes_the_same_slots_of_the_week_before_even_from_the_last_period(office):
    february = days_of("2019-02-01", 22, 1000) + days_of("2019-02-23", 1, 3000) + days_of("2019-02-24", 5, 1000)
    office.live(account("2019-02-01"), february, march_except(2), until="2019-04-04")
    assert office.bills()[1].estimated_kwh == 48 * 3


def test_a_recorded_outage_is_zero_use_and_no_gap(office):
    outage, rest = block("2019-03-10", [None] * 600, minutes=1, reason="outage"), block("2019-03-10T10:00", [1000] * 28)
    office.send(account("2019-03-01"), march_except(10), outage, rest)
    assert [(bill.kwh, bill.estimated_kwh) for bill in office.bills()] == [(31 * 48 - 20, None)]


def test_over_a_tenth_missing_counts_as_unread_but_is_never_billed_below_what_was_measured(office):
    days = days_of("2019-03-01", 27, 100) + days_of("2019-04-01", 26, 1000)
    office.live(account("2019-03-01"), history("2019-02", 150), days, until="2019-05-04")
    assert [(bill.kwh, bill.estimated_kwh) for bill in office.bills()] == [(150, 150 - 129), (26 * 48, 0)]


def test_a_month_that_cannot_be_estimated_is_held_and_later_months_are_still_billed(office):
    office.live(account("2019-03-01"), days_of("2019-03-20", 12 + 30), until="2019-05-02")
    assert [bill.bill_month for bill in office.bills()] == ["2019-04"]
    assert office.holds()[0].startswith("2019-03: The meter is unread")
    office.live(days_of("2019-03-01", 19), until="2019-05-02")
    assert (office.units(), office.holds()) == ([148, 144], [])


def test_intervals_reported_defective_are_billed_on_the_higher_estimate(office):
    days = days_of("2019-03-01", 10) + days_of("2019-03-11", 21, 9, reason="defective")
    office.live(account("2019-03-01"), history("2019-02", 300, *[100] * 11), days, until="2019-04-04")
    assert office.units() == [300]


def test_a_spike_is_billed_with_a_warning(office):
    office.send(account("2019-03-01"), march_except(10), block("2019-03-10", [10_000, *[1000] * 47]))
    assert office.units() == [31 * 48 + 9]
    assert "Demand reached 20 kW" in office.bills()[0].warnings[0]


@pytest.mark.parametrize(
    ("start", "count", "minutes", "cause"),
    [
        ("2019-03-01", 96, 30, "holds 96 values, but the rest of the day has 48"),
        ("2019-03-01T23:00", 3, 30, "holds 3 values, but the rest of the day has 2"),
        ("2019-03-01T00:15", 1, 30, "not the start of a 30-minute interval"),
        ("2019-03-01", 1, 45, "must divide an hour"),
    ],
)
def test_a_block_that_does_not_fit_its_day_is_refused_with_the_reason(start, count, minutes, cause):
    with pytest.raises(ValidationError, match=cause):
        block(start, [1] * count, minutes)


def test_export_that_starts_on_the_twentieth_is_not_spread_over_the_month(office):
    exports = days_of("2026-03-20", 12, [None] * 48, export_wh=[250] * 48)
    office.live(
        account("2026-03-01", export_scheme="net_metering"), exports, days_of("2026-03-01", 31, 500), until="2026-04-02"
    )
    (bill,) = office.bills()
    assert (bill.kwh, bill.export_off_peak_kwh, bill.estimated_kwh) == (744, 12 * 12, None)


def test_an_interval_stamped_in_utc_falls_in_its_pakistan_month_and_is_billed_once(office):
    days = days_of("2026-06-01", 30, 0) + days_of("2026-07-02", 30, 0)
    first_of_july = [block("2026-06-30T19:00Z", [0]), block("2026-06-30T19:30Z", [7000, *[0] * 46])]
    for _ in range(2):
        office.live(account("2026-06-01"), days, first_of_july, until="2026-08-01")
    assert [(bill.bill_month, bill.kwh) for bill in office.bills(all_revisions=True)] == [
        ("2026-06", 0),
        ("2026-07", 7),
    ]


def test_cycle_day_31_closes_on_each_months_last_day_without_drift(office):
    office.send(account("2019-01-31"), days_of("2019-01-31", 120))
    assert [str(bill.period_end) for bill in office.bills()] == ["2019-02-28", "2019-03-31", "2019-04-30", "2019-05-31"]


def test_the_twenty_ninth_of_february_is_billed(office):
    office.send(account("2020-02-01"), days_of("2020-02-01", 29, 1000))
    assert office.units() == [29 * 48]


def test_a_meter_set_to_another_interval_in_mid_day_loses_nothing(office):
    halves, quarters = block("2019-03-10", [1001] * 24), block("2019-03-10T12:00", [500] * 47 + [476], minutes=15)
    office.send(account("2019-03-01"), march_except(10), halves, quarters, halves)
    assert (office.units(), office.set_aside()) == ([31 * 48], [])


def test_a_conflicting_value_is_set_aside_and_the_rest_of_its_block_is_used(office):
    office.send(account("2019-03-01"), march_except(10), block("2019-03-10", [1000]))
    office.send(block("2019-03-10", [9000, *[1000] * 47]))
    assert office.units() == [31 * 48]
    assert "wh at 2019-03-10 00:00 is 9000, but 1000 is already on record" in office.reasons()[0]


def from_a_file(path, blocks, runs_before):
    rows = [
        f"{each.account},{each.start + timedelta(minutes=30 * slot)},30,{wh / 1000},0.05,{each.version}\n"
        for each in blocks
        for slot, wh in enumerate(each.wh)
    ]
    path.write_text("account,start,minutes,kwh,kvarh,version\n" + "".join(rows))
    return list(read("readings", path, runs_before=runs_before))


def test_a_file_played_in_runs_of_days_gives_the_bills_that_single_days_would(office, tmp_path):
    def inputs(name, runs_before):
        own = {"account": name}
        days = days_of("2019-02-10", 40, **own) + days_of("2019-03-23", 30, **own)
        read = from_a_file(tmp_path / "r.csv", days + days_of("2019-03-05", 3, 900, version=2, **own), runs_before)
        return [account("2019-02-10", "B-2(b)", **own), payment("2019-03-09", 100, **own), *read]

    in_runs = inputs("runs", day("2019-04-09"))
    assert [len(each.origins) for each in in_runs if each.type == "run"] == [19, 21, 9, 8]
    office.live(in_runs, inputs("days", date.min), in_runs, until="2019-04-09")
    assert len(office.bills()) == 2
    office.live(until="2019-04-15")
    runs, days = ([b.model_dump(exclude={"id", "account"}) for b in office.bills(account=n)] for n in ("runs", "days"))
    assert (runs, len(runs), office.set_aside()) == (days, 2, [])


def test_a_correction_inside_a_stored_run_changes_only_its_own_interval(office, tmp_path):
    march = from_a_file(tmp_path / "r.csv", days_of("2019-03-01", 31, 1000), date.max)
    office.live(account("2019-03-01"), march, until="2019-04-02")
    office.live(block("2019-03-31", [11_000], version=2), block("2019-03-10", [0], version=2), until="2019-04-03")
    office.live(march, until="2019-04-04")
    assert [bill.kwh for bill in office.bills(all_revisions=True)] == [31 * 48, 31 * 48 + 10 - 1]
    assert (office.set_aside(), audit(office.system, Status()).faults) == ([], [])


def test_a_run_that_spans_a_cycle_day_and_a_change_of_multiplier_is_divided_at_both(office, tmp_path):
    days = days_of("2019-03-01", 20, 1000) + days_of("2019-03-21", 41, 2000)
    office.live(
        account("2019-03-01", cycle_day=11),
        account("2019-03-01", cycle_day=11, effective_from="2019-04-06", multiplier=10),
        from_a_file(tmp_path / "r.csv", days, date.max),
        until="2019-05-01",
    )
    assert office.units() == [10 * 48, 10 * 48 + 16 * 96 + 5 * 960]
    assert audit(office.system, Status()).faults == []


@pytest.mark.parametrize("most", [2**15 - 1, 2**15, 2**31 - 1, 2**31, 10**10])
def test_a_value_of_any_size_is_stored_exactly(office, tmp_path, most):
    for name, messages in {
        "runs": from_a_file(tmp_path / "r.csv", days_of("2019-03-01", 31, [most, *[0] * 47], account="runs"), date.max),
        "days": days_of("2019-03-01", 31, [most, *[0] * 47], account="days"),
    }.items():
        office.send(account("2019-03-01", account=name), messages)
    office.until("2019-04-01")
    assert audit(office.system, Status()).sums["wh_received"] == 2 * 31 * most


@pytest.mark.parametrize(
    ("fields", "cause"),
    [
        ({"series": {"wh": pack([1] * 47)}}, "wh does not hold a whole day for each origin"),
        ({"series": {"wh": pack([1] * 47 + [-1])}}, "negative"),
        ({"series": {"wh": pack([10**10 + 1] * 48)}}, "above"),
        ({"series": {"varh": pack([1] * 48)}}, "needs wh"),
        ({"minutes": 7}, "divides an hour"),
        ({"origins": [None, None], "series": {"wh": pack([1] * 96)}}, "within a month"),
    ],
)
def test_a_misshapen_run_is_set_aside_with_its_cause(office, fields, cause):
    sound = {"account": ID, "first": day("2019-03-31"), "minutes": 30, "origins": [None]}
    office.send(
        account("2019-03-01"), IntervalRun.model_construct(**sound | {"series": {"wh": pack([1] * 48)}} | fields)
    )
    (reason,) = office.reasons()
    assert cause in reason


def test_a_refused_block_of_finer_intervals_leaves_its_day_as_it_was(office):
    month = [block("2019-03-10", [None, *[1001] * 23], 60), *days_of("2019-03-01", 9, 1001, 60)]
    office.send(account("2019-03-01"), month, days_of("2019-03-11", 21, 1001, 60), block("2019-03-10T05:00", [9]))
    office.until("2019-04-05")
    ((bill,), (reason,)) = office.bills(), office.reasons()
    assert "already on record" in reason
    assert any(warning.startswith(f"1 of {31 * 24} intervals were missing") for warning in bill.warnings)


def test_a_conflict_inside_a_run_of_days_names_its_own_lines(office, tmp_path):
    office.live(account("2019-03-01"), block("2019-03-10", [7]), until="2019-03-11")
    office.live(from_a_file(tmp_path / "r.csv", days_of("2019-03-01", 31, 1000), date.max), until="2019-04-01")
    (item,) = office.set_aside()
    assert (office.units(), item.origin.endswith("r.csv:434-481")) == ([31 * 48 - 1], True)
    assert "2019-03-10 00:00 is 1000, but 7" in item.reason


def test_a_meter_that_gives_both_intervals_and_registers_is_billed_once(office):
    office.live(
        account("2019-03-01"), days_of("2019-03-01", 31, 1000), monthly("2019-03-01", 0, 1488, 1600), until="2019-05-02"
    )
    assert office.units() == [1488, 112]


def test_estimates_that_registers_cannot_true_up_are_named_on_the_next_bill_until_a_reading_mends_them(office):
    office.live(account("2019-03-01"), days_of("2019-03-01", 31), monthly("2019-06-01", 1048, 1100), until="2019-07-02")
    assert office.units() == [148, 148, 148, 52]
    assert "a register reading dated 2019-04-01 would bill them" in " ".join(office.bills()[-1].warnings)
    office.live(monthly("2019-04-01", 148), until="2019-07-03")
    assert office.units() == [148, 450, 450, 52]


def test_an_account_can_move_from_registers_to_intervals(office):
    office.live(
        account("2019-03-01"), monthly("2019-03-01", 0, 200), days_of("2019-04-01", 30, 1000), until="2019-05-02"
    )
    assert office.units() == [200, 1440]
