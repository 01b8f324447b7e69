"""A user's files over the shipped catalogue, and what is said when one is wrong."""

from datetime import date
from decimal import Decimal

import pytest

from nirkh.catalogue.loader import load
from nirkh.model.errors import Refusal

APRIL = date(2026, 4, 1)
HOME = frozenset({"LESCO", "residential"})


def entry(catalogue, section, name):
    return next((found for found in catalogue.document.sections()[section] if found.id == name), None)


def test_a_new_id_adds_an_entry_with_its_rate_exact(written):
    own = written("quarterly_adjustments: [{id: extra, from: 2026-04-01, rate: 0.10000001, CITED}]")
    rates = [adjustment.rate for adjustment in load([own]).rules(HOME, APRIL).quarterly_adjustments]
    assert rates == [Decimal("0.3504"), Decimal("0.10000001")]


def test_a_known_id_changes_only_the_fields_given(written):
    own = written("fuel_adjustments: [{id: fca-2025-11, rate: -0.9312, CITED}]")
    changed = entry(load([own]), "fuel_adjustments", "fca-2025-11")
    assert (changed.rate, changed.source, changed.bill_month) == (Decimal("-0.9312"), "Made up", "2026-01")


def test_one_tariff_of_a_schedule_is_overridden_under_its_own_source(written, shipped):
    own = written("schedules: [{id: schedule-2026, CITED, tariffs: {A-3: {rate: 40}}}]")
    before, after = shipped.schedule("LESCO", APRIL), load([own]).schedule("LESCO", APRIL)
    changed = after.tariffs["A-3"]
    assert (changed.rate, changed.fixed_per_consumer, changed.source) == (40, 1000, "Made up")
    assert after.source == before.source
    assert after.tariffs | {"A-3": None} == before.tariffs | {"A-3": None}


def test_null_removes_a_field(written):
    own = written("schedules: [{id: schedule-2026, CITED, tariffs: {A-3: {fixed_per_consumer: null}}}]")
    assert load([own]).schedule("LESCO", APRIL).tariffs["A-3"].fixed_per_consumer is None


def test_an_entry_is_ended_without_a_new_source_and_until_is_its_first_day_out(written):
    catalogue = load([written("levies: [{id: financing-cost-2025, until: 2026-04-01}]")])
    assert [levy.id for levy in catalogue.rules(HOME, date(2026, 3, 31)).levies] == ["financing-cost-2025"]
    assert catalogue.rules(HOME, APRIL).levies == []


def test_a_withdrawn_entry_is_gone(written):
    own = written("fuel_adjustments: [{id: fca-2025-11, withdrawn: true}]")
    assert entry(load([own]), "fuel_adjustments", "fca-2025-11") is None


def test_a_folder_is_read_in_order_of_name_and_the_last_file_wins(written, tmp_path):
    written("levies: [{id: neelum-jhelum, rate: 1, CITED}]")
    written("levies: [{id: neelum-jhelum, rate: 2, CITED}]").rename(tmp_path / "revised.yml")
    (tmp_path / "notes.txt").write_text("not: [yaml")
    assert entry(load([tmp_path]), "levies", "neelum-jhelum").rate == 2


def test_a_file_of_comments_changes_nothing(written, shipped):
    assert load([written("# Nothing yet.\n")]).version == shipped.version


@pytest.mark.parametrize("encoding", ["utf-8-sig", "utf-16"])
def test_a_file_saved_by_a_windows_editor_is_read(tmp_path, encoding):
    text = "levies:\r\n  - {id: neelum-jhelum, rate: 1, source: نیپرا, confidence: ours}\r\n"
    (tmp_path / "own.yaml").write_bytes(text.encode(encoding))
    assert entry(load([tmp_path]), "levies", "neelum-jhelum").source == "نیپرا"


def test_a_tax_is_worked_out_after_a_users_tax_that_is_in_its_base(written):
    own = written("""
        taxes:
          - {id: cess, code: cess, name: Cess, from: 2026-04-01, base: [energy], bands: [{share: 0.01}], CITED}
          - {id: gst-2025, base: [energy, duty, cess], CITED}
    """)
    assert [tax.code for tax in load([own]).rules(HOME, APRIL).taxes] == ["duty", "cess", "gst"]


MISTAKES = {
    "source is missing": "quarterly_adjustments: [{id: q, from: 2026-04-01, rate: 1, confidence: ours}]",
    "confidence is missing": "quarterly_adjustments: [{id: q, from: 2026-04-01, rate: 1, source: Made up}]",
    "needs its own source and confidence": "levies: [{id: neelum-jhelum, rate: 1}]",
    'confidence "sure"': "levies: [{id: neelum-jhelum, source: Made up, confidence: sure}]",
    "exmpt is not a known field": "levies: [{id: neelum-jhelum, exmpt: [KE], CITED}]",
    "levy is not a section": "levy: []",
    "expected sections": "- {id: q}",
    "must be a list of entries": "levies: {id: neelum-jhelum}",
    "each entry under levies needs an id": "levies: [{rate: 1}]",
    "each entry under taxes needs an id of its own": "taxes: [{id: twice}, {id: twice}]",
    "no entry nothing to withdraw": "levies: [{id: nothing, withdrawn: true}]",
    "write `withdrawn: true`": "levies: [{id: neelum-jhelum, withdrawn: yes}]",
    'rate "1,25"': 'levies: [{id: neelum-jhelum, rate: "1,25", CITED}]',
    'rate "NaN"': "levies: [{id: neelum-jhelum, rate: NaN, CITED}]",
    "write it as YYYY-MM-DD": "levies: [{id: neelum-jhelum, until: 01/04/2020}]",
    "must be after from": "levies: [{id: neelum-jhelum, until: 2019-01-01}]",
    "bill_month must be after": "fuel_adjustments: [{id: fca-2025-11, bill_month: 2025-11, CITED}]",
    "give exactly one of": "schedules: [{id: schedule-2026, CITED, tariffs: {A-3: {peak: 1, off_peak: 1}}}]",
    "must name each month once": "schedules: [{id: schedule-2026, CITED, peak_hours: [{months: [1], hours: [1, 2]}]}]",
    "the last must have none": "taxes: [{id: gst-2025, bands: [{up_to: 100, share: 0.1}], CITED}]",
    "later and larger": (
        "late_surcharges: [{id: late-ke, steps: [{days_late: 1, share: 0.1}, {days_late: 4, share: 0.05}], CITED}]"
    ),
    'share "18"': "taxes: [{id: gst-2025, bands: [{share: 18}], CITED}]",
}


@pytest.mark.parametrize("cause", MISTAKES)
def test_a_mistake_is_refused_with_its_file_and_cause(written, cause):
    own = written(MISTAKES[cause])
    with pytest.raises(Refusal) as refused:
        load([own])
    assert str(refused.value).startswith(f"{own}: ")
    assert cause in str(refused.value)


def test_a_malformed_schedule_that_a_later_file_overrides_is_still_a_refusal(written):
    first = written("schedules: [{id: schedule-2026, CITED, tariffs: [A-3]}]")
    second = written("schedules: [{id: schedule-2026, CITED, tariffs: {A-3: {rate: 40}}}]")
    with pytest.raises(Refusal, match=r"own-1\.yaml: schedules schedule-2026: tariffs"):
        load([first, second])


def test_bad_yaml_is_refused_with_its_file_and_line(written):
    with pytest.raises(Refusal, match=r"own-1\.yaml:3: not valid YAML"):
        load([written("levies:\n  - id: neelum-jhelum\n    source: S.R.O. 1: the first\n")])


def test_a_repeated_key_is_refused_at_the_line_that_repeats_it(written):
    with pytest.raises(Refusal, match=r"own-1\.yaml:3: .*levies is given twice"):
        load([written("levies: []\ntaxes: []\nlevies: []\n")])


def test_a_file_that_is_not_text_is_refused(tmp_path):
    (tmp_path / "scan.yaml").write_bytes(b"%PDF\x00\xff\xfe")
    with pytest.raises(Refusal, match=r"scan\.yaml: not YAML"):
        load([tmp_path])


def test_a_missing_path_is_refused(tmp_path):
    with pytest.raises(Refusal, match="absent: No such file"):
        load([tmp_path / "absent"])


def test_a_folder_without_yaml_is_refused(tmp_path):
    with pytest.raises(Refusal, match=r"holds no \.yaml files"):
        load([tmp_path])
