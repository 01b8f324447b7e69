import pytest

from nirkh.catalogue.loader import load
from nirkh.model.errors import Refusal
from tests.catalogue.test_figures import number, rows

OPTIONS = ("mdi", "volumetric", "hybrid_kw", "hybrid_kwh")


def test_the_shipped_wheeling_rates_are_qescos_two_proposals(shipped):
    held = {
        (rates.code, *rates.only, part.name): [getattr(part, option) for option in OPTIONS]
        for rates in shipped.document.wheeling_rates
        for part in rates.components
    }
    assert held == {
        (f"qesco-proposal-{row['proposal']}", "QESCO", row["tariff"], row["component"]): [
            number(row[option]) for option in OPTIONS
        ]
        for row in rows("wheeling-qesco-2025")
        if row["component"] != "total"
    }
    assert {rates.confidence for rates in shipped.document.wheeling_rates} == {"proposed"}


def test_the_dates_of_wheeling_rates_split_no_other_accounts_period(shipped, written):
    components = "[{name: transmission, payee: N, mdi: 1}]"
    own = f"wheeling_rates: [{{id: a, code: a, from: 2025-11-11, components: {components}, CITED}}]"
    assert load([written(own)]).boundaries == shipped.boundaries


@pytest.mark.parametrize(
    ("code", "second", "fault"),
    [
        ("qesco-proposal-1", "{name: distribution, payee: N, mdi: 1}", "both cover 2025-11-11"),
        ("own", "{name: distribution, payee: N, volumetric: 1}", "for the same options"),
        ("own", "{name: transmission, payee: N, mdi: 2}", "each component once"),
    ],
)
def test_wheeling_rates_that_could_make_a_bill_wrong_are_refused(written, code, second, fault):
    components = f"[{{name: transmission, payee: N, mdi: 1}}, {second}]"
    with pytest.raises(Refusal, match=fault):
        load([written(f"wheeling_rates: [{{id: a, code: {code}, from: 2025-11-11, components: {components}, CITED}}]")])
