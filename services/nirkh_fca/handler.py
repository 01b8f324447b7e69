"""The fca handler: rated periods in, complete charges out."""

from collections.abc import Sequence
from datetime import date
from typing import get_args

from pydantic import TypeAdapter

from nirkh.billing.completion import Carried, complete
from nirkh.billing.fuel import BilledMonth
from nirkh.billing.pricing import Priced
from nirkh.model.days import add_months, month_of
from nirkh.model.fields import Record
from nirkh.runtime.messages import Adjusted, Completed, Passing, Rated, Revision, reader
from nirkh.runtime.service import Outcome, Service, Work
from nirkh.runtime.store.account_states import AccountRow
from nirkh.runtime.store.lane import ADJUSTED, RATED
from nirkh_fca import tables
from nirkh_fca.months import BilledMonths
from nirkh_fca.state import FcaState, StoredMonth
from nirkh_fca.supplements import bill_supplements

_USUAL_LAG_MONTHS = 3


class Fca(Service[FcaState]):
    name = "fca"
    reads = RATED
    writes = ADJUSTED
    table = tables.accounts
    forwards = get_args(Passing)
    reviews_on_new_catalogue = True

    def __init__(self, work: Work) -> None:
        super().__init__(work, FcaState)
        self._months = work.documents(tables.months, StoredMonth)

    @staticmethod
    def reader() -> TypeAdapter[Record]:
        return reader(Rated, Passing)

    def prefetch(self, messages: Sequence[Rated]) -> None:
        firsts = {m.account: m.periods[0].period.bill_month for m in reversed(messages) if m.periods}
        self._months.prefetch_from(
            {account: add_months(month, -_USUAL_LAG_MONTHS) for account, month in firsts.items()}
        )

    def handle(self, slot: AccountRow[FcaState], message: Rated) -> Outcome:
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
            cycle_start = priced.cycle.whole.period.start if priced.cycle else None
            stored = StoredMonth(
                start=period.start, billed=BilledMonth.of(priced), carries=carries, cycle_start=cycle_start
            )
            self._months.put(slot.account, f"{period.bill_month} {period.start}", stored)
        state.closure = message.closure
        self._pass_on(slot, bills, message.revision)
        return Outcome.APPLIED

    def wake(self, slot: AccountRow[FcaState]) -> None:
        self._pass_on(slot, [], None)

    def _pass_on(self, slot: AccountRow[FcaState], bills: list[Completed], revision: Revision | None) -> None:
        slot.wake_on = None
        if slot.state.closure or slot.state.supplements:
            today = self.work.today or date.min
            supplements, slot.wake_on = bill_supplements(self.months_of(slot), today, revised=revision is not None)
            bills += supplements
        if bills or revision:
            self.work.pass_on(slot.account, Adjusted(account=slot.account, bills=bills, revision=revision))

    def months_of(self, slot: AccountRow[FcaState]) -> BilledMonths:
        return BilledMonths(slot.account, slot.state, self._months, self.work.catalogue())

    def _reopen(self, slot: AccountRow[FcaState], revision: Revision, periods: list[Priced]) -> dict[date, list[str]]:
        """Forget the periods being revised. What a cancelled bill carried is outstanding again."""
        carried = {}
        months_now = {priced.period.start: priced.period.bill_month for priced in periods}
        for key, stored in self._months.between(slot.account, add_months(month_of(revision.start), -2)).items():
            if stored.start < revision.start or stored.start in revision.kept:
                continue
            self._months.put(slot.account, key, None)
            if months_now.get(stored.start) == stored.billed.month:
                carried[stored.start] = stored.carries
            else:
                slot.state.applied = [name for name in slot.state.applied if name not in stored.carries]
        # If the first bills are cancelled, their months were the previous system's after all.
        remaining = self._months.between(slot.account).values()
        slot.state.first_month = min((stored.billed.month for stored in remaining), default=None)
        return carried

    def outstanding(self, state: FcaState, bill_month: str) -> list[str]:
        """This month's notifications, and any that came too late for their own month's bill."""
        first = state.first_month or bill_month
        applied = set(state.applied)
        notices = self.work.catalogue().document.fuel_adjustments
        return [
            notice.id for notice in notices if first <= notice.bill_month <= bill_month and notice.id not in applied
        ]

    def completed(self, slot: AccountRow[FcaState], priced: Priced, carries: list[str]) -> Completed:
        months = self.months_of(slot)
        whole = priced.cycle.whole if priced.cycle else priced
        carried_earlier: Carried = ()
        if priced.cycle:
            parts = months.periods_in(priced.period.bill_month)
            earlier = [part for part in parts if whole.period.start <= part.start < priced.period.start]
            carried_earlier = months.carried([name for part in earlier for name in part.carries], whole)
        charges = complete(priced, months.carried(carries, whole), months.catalogue, carried_earlier)
        return Completed(charges=charges, tags=priced.tags)
