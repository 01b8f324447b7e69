"""Write a transaction's bills, ledger entries and events. Nothing else appends to those tables."""

from collections import Counter
from datetime import date
from decimal import Decimal
from typing import Any

from pydantic_core import to_json
from sqlalchemy import Connection, Table, select

from nirkh.model.bills import Bill, Published
from nirkh.model.events import Posted, cloud_event
from nirkh.model.money import to_paisa
from nirkh.runtime.service import Work
from nirkh.runtime.store.account_states import AccountRow
from nirkh.runtime.store.bulk import insert_all
from nirkh_surcharge import tables, totals
from nirkh_surcharge.entries import RECEIVABLE, LedgerEntry, paisa
from nirkh_surcharge.receivable import Entries
from nirkh_surcharge.state import LedgerState


def entries_of(connection: Connection, account: str) -> Entries:
    columns = tables.ledger.c
    return connection.execute(select(tables.ledger).where(columns.account == account).order_by(columns.number)).all()


class Books:
    def __init__(self, work: Work) -> None:
        self._work = work
        self._totals = Counter[str]()
        self._rows: dict[Table, list[dict[str, Any]]] = {tables.bills: [], tables.ledger: [], tables.events: []}

    def post(self, slot: AccountRow[LedgerState], entry: LedgerEntry, event_type: str | None = None) -> None:
        state = slot.state
        postings = entry.postings()
        self._totals.update(postings)
        state.entries += 1
        state.balance = to_paisa(state.balance + entry.amount)
        row = {"account": slot.account, "number": state.entries, "date": entry.day, "kind": entry.kind}
        row |= {"paisa": postings[RECEIVABLE], "reference": entry.reference, "by": entry.by, "why": entry.why}
        self._rows[tables.ledger].append(row | {"postings": to_json(postings).decode()})
        self._work.tally["ledger", entry.kind, "debit" if entry.amount >= 0 else "credit"] += abs(postings[RECEIVABLE])
        if event_type:
            posted = Posted(
                account=slot.account,
                date=entry.day,
                amount=to_paisa(entry.amount),
                balance=state.balance,
                reference=entry.reference,
                by=entry.by,
                why=entry.why,
            )
            self.emit(slot, event_type, posted, entry.day)

    def set_overdue(self, slot: AccountRow[LedgerState], amount: Decimal) -> None:
        if amount != slot.state.overdue:
            self._totals[totals.OVERDUE] += paisa(amount - slot.state.overdue)
            slot.state.overdue = amount

    def emit(self, slot: AccountRow[LedgerState], event_type: str, data: Published, day: date) -> None:
        slot.state.events += 1
        account = slot.account
        value = data.to_json()
        day = max(day, self._work.today or day)
        number = self._work.send(account, value, cloud_event(event_type, account, slot.state.events, day))
        row = {"partition": self._work.lane.partition, "number": number, "account": account, "type": event_type}
        row |= {"sequence": slot.state.events, "day": day, "data": None}
        row |= {"period_start": None, "supplement": None, "revision": None}
        if not isinstance(data, Bill):
            self._rows[tables.events].append(row | {"data": value.decode()})
            return
        named = {"period_start": data.period_start, "supplement": data.supplement or 0, "revision": data.revision}
        self._rows[tables.events].append(row | named)
        listed = {"bill_month": data.bill_month, "disco": data.disco, "cancelled": data.cancelled}
        self._rows[tables.bills].append({"account": account, **named, **listed, "document": value.decode()})

    def latest_bills(self, account: str, start: date) -> dict[date, Bill]:
        """The latest revision of each ordinary bill from a day on."""
        self.flush()
        columns = tables.bills.c
        query = select(columns.period_start, columns.document).order_by(columns.period_start, columns.revision)
        wanted = (columns.account == account, columns.period_start >= start, columns.supplement == 0)
        rows = self._work.connection.execute(query.where(*wanted))
        return {day: Bill.model_validate_json(text) for day, text in dict(rows.all()).items()}

    def entries(self, account: str) -> Entries:
        if any(row["account"] == account for row in self._rows[tables.ledger]):
            self.flush()
        return entries_of(self._work.connection, account)

    def supplement(self, account: str, number: int) -> Bill | None:
        self.flush()
        columns = tables.bills.c
        query = select(columns.document).where(columns.account == account, columns.supplement == number)
        text = self._work.connection.scalar(query)
        return Bill.model_validate_json(text) if text else None

    def flush(self) -> None:
        for table, rows in self._rows.items():
            insert_all(self._work.connection, table, rows)
            rows.clear()
        totals.add(self._work.connection, self._work.lane.partition, self._totals)
        self._totals.clear()
