"""The fca handler: rated periods in, complete charges out."""

from collections.abc import Sequence
from dataclasses import dataclass, field
from datetime import date
from typing import get_args

from pydantic import TypeAdapter

from nirkh.billing.completion import complete
from nirkh.billing.fuel import BilledMonth, rebuilt_month
from nirkh.billing.pricing import Priced
from nirkh.catalogue.document import FuelAdjustment
from nirkh.days import add_months, month_of
from nirkh.events import Adjusted, Completed, Inherited, Passing, Rated, Revision, reader
from nirkh.fields import Record
from nirkh.runtime.lane import ADJUSTED, RATED
from nirkh.runtime.service import Outcome, Service, Work
from nirkh.runtime.states import Slot
from nirkh.runtime.tables import accounts_table, shelf_table

accounts = accounts_table("fca_accounts")
months = shelf_table("fca_months")
_USUAL_LAG_MONTHS = 3


@dataclass(slots=True, kw_only=True)
class FcaState:
    """Notifications for bill months before `first_month` were the previous billing system's to apply."""

    first_month: str | None = None
    applied: list[str] = field(default_factory=list)
    inherited: Inherited | None = None


@dataclass(slots=True, kw_only=True)
class StoredMonth:
    """One period as billed, and the ids of the notifications that its bill carries. A revision carries the same."""

    start: date
    billed: BilledMonth
    carries: list[str]


class Fca(Service[FcaState]):
    name, reads, writes, table = "fca", RATED, ADJUSTED, accounts
    forwards = get_args(Passing)

    def __init__(self, work: Work) -> None:
        super().__init__(work, FcaState)
        self._months = work.shelf(months, StoredMonth)

    @staticmethod
    def reader() -> TypeAdapter[Record]:
        return reader(Rated, Passing)

    def prefetch(self, messages: Sequence[Rated]) -> None:
        firsts = {m.account: m.periods[0].period.bill_month for m in reversed(messages) if m.periods}
        self._months.prefetch_from(
            {account: add_months(month, -_USUAL_LAG_MONTHS) for account, month in firsts.items()}
        )

    def handle(self, slot: Slot[FcaState], message: Rated) -> Outcome:
        state = slot.state
        state.inherited = message.inherited or state.inherited
        carried_before = self._reopen(slot, message.revision, message.periods) if message.revision else {}
        bills = []
        for priced in message.periods:
            period = priced.period
            state.first_month = min(state.first_month or period.bill_month, period.bill_month)
            carries = carried_before.get(period.start)
            if carries is None:
                carries = self.outstanding(state, period.bill_month)
                state.applied += carries
            bills.append(self.completed(slot, priced, carries))
            stored = StoredMonth(start=period.start, billed=BilledMonth.of(priced), carries=carries)
            self._months.put(slot.account, f"{period.bill_month} {period.start}", stored)
        if bills or message.revision:
            self.work.pass_on(slot.account, Adjusted(account=slot.account, bills=bills, revision=message.revision))
        return Outcome.APPLIED

    def _reopen(self, slot: Slot[FcaState], revision: Revision, periods: list[Priced]) -> dict[date, list[str]]:
        """Forget the periods being revised. What a cancelled bill carried is outstanding again."""
        carried, months_now = {}, {priced.period.start: priced.period.bill_month for priced in periods}
        for key, stored in self._months.between(slot.account, add_months(month_of(revision.start), -2)).items():
            if stored.start < revision.start or stored.start in revision.kept:
                continue
            self._months.put(slot.account, key, None)
            if months_now.get(stored.start) == stored.billed.month:
                carried[stored.start] = stored.carries
            else:
                slot.state.applied = [name for name in slot.state.applied if name not in stored.carries]
        # If the first bills are cancelled, their months were the previous system's after all.
        standing = self._months.between(slot.account).values()
        slot.state.first_month = min((stored.billed.month for stored in standing), default=None)
        return carried

    def outstanding(self, state: FcaState, bill_month: str) -> list[str]:
        """This month's notifications, and any that came too late for their own month's bill."""
        first, applied = state.first_month or bill_month, set(state.applied)
        notices = self.work.catalogue().document.fuel_adjustments
        return [
            notice.id for notice in notices if first <= notice.bill_month <= bill_month and notice.id not in applied
        ]

    def completed(self, slot: Slot[FcaState], priced: Priced, carries: list[str]) -> Completed:
        catalogue = self.work.catalogue()
        notices = [notice for notice in catalogue.document.fuel_adjustments if notice.id in carries]
        owed = [(notice, billed) for notice in notices for billed in self._billed_in(slot, notice, priced)]
        return Completed(charges=complete(priced, owed, catalogue), tags=priced.tags)

    def _billed_in(self, slot: Slot[FcaState], notice: FuelAdjustment, carrier: Priced) -> list[BilledMonth]:
        month, inherited = notice.consumption_month, slot.state.inherited
        own = [stored.billed for stored in self._months.between(slot.account, month, add_months(month, 1)).values()]
        if own or inherited is None:
            return own
        rebuilt = rebuilt_month(
            month, history=inherited.history, terms=inherited.terms, carrier=carrier, catalogue=self.work.catalogue()
        )
        return [rebuilt] if rebuilt else []
