"""A catalogue's version, and the first day on which two versions differ."""

from datetime import date

import pytest

from nirkh.catalogue.compare import dropped_entries, first_difference
from nirkh.catalogue.loader import load
from nirkh.catalogue.lookup import Catalogue


def test_a_catalogue_keeps_its_content_and_version_through_storage(shipped):
    restored = Catalogue.from_stored(shipped.stored)
    assert restored.document == shipped.document
    assert restored.version == Catalogue(restored.document).version == shipped.version
    assert first_difference(restored, shipped) is None


def test_the_version_follows_the_figures_and_not_the_layout(written, shipped):
    braces = written("levies: [{id: neelum-jhelum, rate: 0.11, CITED}]")
    block = written("""
        # Raised.
        levies:
          - confidence: ours
            source: Made up
            rate: "0.11"
            id: neelum-jhelum
    """)
    assert load([braces]).version == load([block]).version != shipped.version


CHANGES = {
    "a revised rate, from its start": ("quarterly_adjustments: [{id: qta-2026-03, rate: 1, CITED}]", date(2026, 3, 1)),
    "a new rule, from its start": (
        "quarterly_adjustments: [{id: own, from: 2026-04-16, rate: 1, CITED}]",
        date(2026, 4, 16),
    ),
    "an ended rule, from its end": ("levies: [{id: financing-cost-2025, until: 2026-04-01}]", date(2026, 4, 1)),
    "an extended rule, from its old end": (
        "quarterly_adjustments: [{id: qta-2026-03, until: 2026-07-01}]",
        date(2026, 6, 1),
    ),
    "a withdrawn rule, from its start": (
        "quarterly_adjustments: [{id: qta-2026-06, withdrawn: true}]",
        date(2026, 6, 1),
    ),
    "a revised fuel adjustment, from its month": (
        "fuel_adjustments: [{id: fca-2026-02, rate: 1, CITED}]",
        date(2026, 2, 1),
    ),
    "a dollar rate, from the month after": (
        "dollar_rates: [{id: own, month: 2019-12, rate: 150, CITED}]",
        date(2020, 1, 1),
    ),
    "two changes, from the earlier": (
        "quarterly_adjustments: [{id: qta-2026-06, rate: 1, CITED}, {id: qta-2025-12, rate: 1, CITED}]",
        date(2025, 12, 1),
    ),
    "a new fuel adjustment, never": (
        "fuel_adjustments: [{id: own, consumption_month: 2019-03, bill_month: 2019-05, rate: 1, CITED}]",
        None,
    ),
    "a holiday, never": ("holidays: [{id: own, days: [2026-03-23], CITED}]", None),
    "completeness, never": ("completeness: [{id: adjustments-held, fuel_through: 2026-09}]", None),
}


@pytest.mark.parametrize("change", CHANGES)
def test_issued_bills_are_affected_by(written, shipped, change):
    text, day = CHANGES[change]
    # The version in force always comes from storage.
    assert first_difference(Catalogue.from_stored(shipped.stored), load([written(text)])) == day


def test_leaving_out_a_users_file_names_what_is_lost(written, shipped):
    own = load([written("holidays: [{id: eid, days: [2026-03-23], CITED}]")])
    assert (dropped_entries(own, shipped), dropped_entries(shipped, own)) == (["eid"], [])
