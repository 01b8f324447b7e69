"""Messages that must be set aside, and must change no bill."""

import json
from collections.abc import Iterator

from nirkh.model.inputs import input_reader
from nirkh.runtime.store.lane import ADJUSTED, INPUTS, RATED, partition_of
from tests.chaos.outsider import Record
from tests.chaos.script import FIRST_DAY


def poison(*, account: str, mark: str, partitions: int) -> Iterator[tuple[str, Record]]:
    """Each with its topic. All hold the `mark`, since the same bad message is kept only once."""
    key, lane = account.encode(), partition_of(account, partitions)
    payment = {"type": "payment", "account": account, "payment_id": mark, "paid_on": str(FIRST_DAY), "amount": "500"}
    terms = {"disco": "LESCO", "phase": 1, "sanctioned_load_kw": 2, "cycle_day": 1, "since": FIRST_DAY}
    unknown_tariff = input_reader().validate_python({"type": "account", "account": mark, "tariff": "Z-9"} | terms)

    def paid(**changes: str) -> bytes:
        return json.dumps(payment | changes).encode()

    for value in (
        b"\xff\x00 not JSON " + mark.encode(),
        b"[" * 5000 + mark.encode(),
        paid()[:-9],
        paid(type="rated"),
        paid(amount="-500"),
        paid(amount="NaN"),
        paid(paid_on="2019-02-31"),
        paid(account=f"{account}\0"),
    ):
        yield INPUTS, Record(lane, key, value)
    yield INPUTS, Record(lane, b"\0\xff", mark.encode(), [("nirkh_number", b"\xff")])
    yield INPUTS, Record((lane + 1) % partitions, key, paid())
    yield INPUTS, Record(partition_of(mark, partitions), mark.encode(), unknown_tariff.to_json())
    # Sound payments, but only Nirkh may write to these topics.
    yield RATED, Record(lane, key, paid(amount="501"))
    yield ADJUSTED, Record(lane, key, paid(amount="502"))
