"""Read what has been billed and paid."""

from collections.abc import Iterator, Mapping, Sequence
from contextlib import contextmanager
from datetime import date
from decimal import Decimal

from nirkh.model.bills import Bill
from nirkh.model.events import BILL_CORRECTED, BILL_ISSUED
from nirkh.runtime.store.database import reading
from nirkh.runtime.system import System
from nirkh.runtime.views import Statement
from nirkh_gateway import receipts
from nirkh_surcharge import queries, views


@contextmanager
def bill_documents(
    system: System, *, account: str | None = None, month: str | None = None, all_revisions: bool = False
) -> Iterator[Iterator[str]]:
    """Bills as the JSON that was issued, oldest first."""
    with reading(system.engine) as connection:
        yield queries.bill_documents(connection, account=account, month=month, all_revisions=all_revisions)


def bills_after(system: System, positions: Mapping[int, int], *, limit: int) -> list[Bill]:
    """The first bills that were issued or corrected after those positions in the log of events."""
    bills: list[Bill] = []
    with reading(system.engine) as connection:
        while len(bills) < limit:
            events, positions = views.events_after(connection, positions, limit)
            if not events:
                break
            bills += [Bill.model_validate(e["data"]) for e in events if e["type"] in (BILL_ISSUED, BILL_CORRECTED)]
    return bills[:limit]


def statement(system: System, account: str, *, with_unpaid: bool) -> Statement:
    with reading(system.engine) as connection:
        return views.statement(connection, account) if with_unpaid else queries.statement(connection, account)


def balance(system: System, account: str) -> Decimal | None:
    with reading(system.engine) as connection:
        state = queries.find_state(connection, account)
    return state.balance if state else None


@contextmanager
def bank_receipts(
    system: System, day: date, *, bank: str | None
) -> Iterator[tuple[Sequence[str], Iterator[Sequence[object]]]]:
    """The headers and rows of a day's 1BILL payments."""
    with reading(system.engine) as connection:
        yield receipts.EXPORTED, receipts.of_day(connection, day, bank=bank)
