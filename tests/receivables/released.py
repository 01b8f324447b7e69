"""Store accounts whose late surcharge release 5606446 got wrong, and one that it got right.

`released.db.gz` was made with that release installed, by `python -m tests.receivables.released`. Each account's bills
are issued on 12 April, 10 May and 10 June 2019. June's is for 300 units, and its surcharge is Rs 556.
"""

import gzip
import tempfile
from pathlib import Path

from nirkh.model.inputs import RecordDelivery, ReversePayment
from nirkh.runtime.store.database import DATABASE_FILE
from tests.office import Office, account, payment, register

STORED = Path(__file__).with_suffix(".db.gz")
NAMES = ("healthy", "wiped", "reissued", "made-good", "delivered", "postdated")
_READINGS = {"2019-03-10": 1000, "2019-04-12": 1500, "2019-05-10": 2100, "2019-06-10": 2400}


def fill(office):
    def pay(name, on, index, payment_id):
        return payment(on, office.bills(account=name)[index].payable, payment_id, account=name)

    by = {"command_id": "C1", "by": "Revenue office", "why": "A complaint"}
    for name in NAMES:
        readings = [register(*each, account=name) for each in _READINGS.items()]
        office.live(account("2019-03-10", "A-2(a)", account=name), readings, until="2019-03-10")
    office.live(until="2019-04-15")
    office.live([pay(name, "2019-04-16", 0, "April") for name in NAMES], until="2019-05-15")
    office.live([pay(name, "2019-05-16", 1, "May") for name in NAMES], until="2019-06-12")
    office.send(register("2019-04-10", 1470, account="reissued"))
    office.send(ReversePayment(account="made-good", payment_id="May", **by), pay("made-good", "2019-06-12", 1, "Cash"))
    office.send(pay("postdated", "2091-06-12", 2, "June"))
    office.until("2019-07-01")
    office.send(register("2019-04-10", 1470, account="wiped"))
    office.send(RecordDelivery(account="delivered", bill_month="2019-06", delivered_on="2091-06-12", **by))
    office.until("2019-07-05")


if __name__ == "__main__":
    with tempfile.TemporaryDirectory() as folder:
        made = Office(Path(folder))
        fill(made)
        made.system.close()
        STORED.write_bytes(gzip.compress(Path(folder, DATABASE_FILE).read_bytes(), mtime=0))
