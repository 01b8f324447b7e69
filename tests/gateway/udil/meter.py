"""UDIL rows as a head-end writes them, and a way to hand them to an office."""

from nirkh_gateway.udil import take
from nirkh_rating import views
from tests.office import account

DAILY, MONTHLY, PROFILE = "billing_data", "monthly_billing_data", "load_profile_data"
MSN = "3097000111"
MARCH, APRIL, MAY = "2019-03-01", "2019-04-01", "2019-05-01"


def home(since=MARCH, **terms):
    return account(since, **({"meter": MSN} | terms))


def factory(**terms):
    return home(tariff="B-2(b)", phase=3, sanctioned_load_kw=100, **terms)


def row(at, total=None, *rates, **cells):
    """`rates` are import in T1, T2 and so on."""
    energy = {f"active_energy_pos_t{number}": str(kwh) for number, kwh in enumerate(rates, 1)}
    energy["active_energy_pos_tl"] = "" if total is None else str(total)
    when = at if " " in at else f"{at} 00:00:00"
    return {"msn": MSN, "global_device_id": "m97000111", "meter_datetime": when} | energy | cells


def offer(office, table, *rows, peak_rate="t1"):
    with office.system.engine.begin() as connection:
        refused = take(connection, table, rows, rating=views, partitions=1, peak_rate=peak_rate)
    list(office.system.push())
    return refused


def send(office, table, *rows, **options):
    assert offer(office, table, *rows, **options) == {}
