"""Faults and gaps between entries."""

import pytest

from nirkh.catalogue.check import find_faults, find_gaps
from nirkh.catalogue.loader import assemble, load
from nirkh.model.errors import Refusal

LEVY = "code: fc_surcharge, name: Surcharge, rate: 1, CITED"
SCHEDULE = """
    peak_hours: [{months: [1, 2, 3, 4, 5, 6, 7, 8, 9, 10, 11, 12], hours: [18, 22]}],
    tariffs: {A-3: {category: general, rate: 30}}, CITED"""
SCHEDULE_OF_2023 = f"schedules: [{{id: own, from: 2023-01-01, until: 2024-01-01, companies: [LESCO], {SCHEDULE}}}]"

FAULTS = {
    "schedules schedule-2026 and own both cover 2027-01-01": (
        f"schedules: [{{id: own, from: 2027-01-01, companies: [LESCO], {SCHEDULE}}}]"
    ),
    "levies financing-cost-2025 and own both cover 2026-04-01": (
        f"levies: [{{id: own, from: 2026-04-01, for: [B-2], only: [KE], {LEVY}}}]"
    ),
    "fuel_adjustments fca-2026-02 and own both cover 2026-02": (
        "fuel_adjustments: [{id: own, consumption_month: 2026-02, bill_month: 2026-05, rate: 1, CITED}]"
    ),
    "dollar_rates one and two both cover 2019-02": (
        "dollar_rates: [{id: one, month: 2019-02, rate: 1, CITED}, {id: two, month: 2019-02, rate: 2, CITED}]"
    ),
    # A seasonal supply also bears the tags of its B tariff.
    "minimum_charges minimum-2019-b2 and own both cover 2019-01-01": (
        "minimum_charges: [{id: own, from: 2019-01-01, for: [F], amount: 9000, CITED}]"
    ),
    '"lifelines" is not a company, tariff': "levies: [{id: neelum-jhelum, exempt: [lifelines], CITED}]",
    '"enrgy" in its base is not the code of a line': "taxes: [{id: gst-2025, base: [enrgy], CITED}]",
    '"fixed" is the code of a charge': "taxes: [{id: tv-fee-homes, code: fixed, CITED}]",
    "each in another's base: duty-homes-commerce": "taxes: [{id: duty-homes-commerce, base: [gst], CITED}]",
    "nothing under late_surcharges covers LESCO on 2023-01-01": SCHEDULE_OF_2023,
    "nothing under conventions covers KE on 2026-04-01": "conventions: [{id: conventions-ke, until: 2026-04-01}]",
}
SOUND = {
    "one starts as the other ends": (
        f"levies: [{{id: financing-cost-2025, until: 2026-04-01}}, {{id: own, from: 2026-04-01, for: [B], {LEVY}}}]"
    ),
    "no account is in both": f"levies: [{{id: own, from: 2026-04-01, for: [lifeline], {LEVY}}}]",
    "the schedules are of different companies": (
        f"schedules: [{{id: own, from: 2027-01-01, companies: [BAHRIA], {SCHEDULE}}}]"
    ),
    "they are quarterly adjustments": "quarterly_adjustments: [{id: own, from: 2026-04-01, rate: 1, CITED}]",
    "one exempts the seasonal tariff": "reliefs: [{id: own, from: 2019-01-01, for: [F], rate: 1, CITED}]",
}


def test_the_shipped_catalogue_has_no_faults_and_one_known_gap(shipped):
    assert find_faults(shipped) == []
    assert find_gaps(shipped) == [
        "No schedule from 2021-02-12 to 2025-06-30 for "
        "FESCO, GEPCO, HESCO, IESCO, LESCO, MEPCO, PESCO, QESCO, SEPCO, TESCO"
    ]


@pytest.mark.parametrize("fault", FAULTS)
def test_a_catalogue_with_a_fault_is_not_loaded(written, fault):
    with pytest.raises(Refusal, match="The catalogue has faults") as refused:
        load([written(FAULTS[fault])])
    assert fault in str(refused.value)


@pytest.mark.parametrize("reason", SOUND)
def test_two_entries_do_not_clash_when(written, reason):
    assert find_faults(assemble([written(SOUND[reason])])) == []


def test_a_schedule_that_ends_early_leaves_a_gap_but_can_be_used(written):
    gaps = find_gaps(load([written("schedules: [{id: schedule-2025, until: 2026-02-01}]")]))
    assert any(gap.startswith("No schedule from 2026-02-01 to 2026-02-11 for FESCO") for gap in gaps)


def test_a_month_counted_as_complete_without_a_fuel_adjustment_is_a_gap(written):
    gaps = find_gaps(load([written("fuel_adjustments: [{id: fca-2025-11, withdrawn: true}]")]))
    assert "No fuel adjustment for bill month 2026-01, which adjustments-held counts as complete" in gaps


def test_a_schedule_for_years_whose_taxes_are_not_held_is_a_gap(written):
    late = written("late_surcharges: [{id: late-2019, until: 2025-07-01}]")
    gaps = find_gaps(load([written(SCHEDULE_OF_2023), late]))
    assert [gap for gap in gaps if "own" in gap] == [
        "No fc_surcharge on 2023-01-01 under own, though it is charged before and after",
        "No gst on 2023-01-01 under own, though it is charged before and after",
    ]
