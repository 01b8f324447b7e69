"""The fca handler: rated periods in, complete charges out."""

from collections.abc import Sequence
from datetime import date
from typing import get_args

from pydantic import TypeAdapter

from nirkh.billing.basis import Period, Usage
from nirkh.billing.completion import Carried, complete
from nirkh.billing.difference import less
from nirkh.billing.fuel import BilledMonth, Carrier, rebuilt_month
from nirkh.billing.pricing import Priced
from nirkh.billing.supplement import supplement, supplement_lines
from nirkh.catalogue.document import FuelAdjustment
from nirkh.model.days import DAY, add_months, day_in, month_of, next_cycle_day, previous_cycle_day
from nirkh.model.fields import Record
from nirkh.runtime.messages import Adjusted, Closure, Completed, Passing, Rated, Revision, reader
from nirkh.runtime.service import Outcome, Service, Work
from nirkh.runtime.store.account_states import AccountRow
from nirkh.runtime.store.lane import ADJUSTED, RATED
from nirkh_fca import tables
from nirkh_fca.state import FcaState, StoredMonth, Supplements

_USUAL_LAG_MONTHS = 3


class Fca(Service[FcaState]):
    name, reads, writes, table = "fca", RATED, ADJUSTED, tables.accounts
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
        bills += self._supplement(slot, revised=message.revision is not None)
        if bills or message.revision:
            self.work.pass_on(slot.account, Adjusted(account=slot.account, bills=bills, revision=message.revision))
        return Outcome.APPLIED

    def wake(self, slot: AccountRow[FcaState]) -> None:
        if bills := self._supplement(slot, revised=False):
            self.work.pass_on(slot.account, Adjusted(account=slot.account, bills=bills))

    def _supplement(self, slot: AccountRow[FcaState], *, revised: bool) -> list[Completed]:
        """Bill a closed account's notifications whose month has come, and any change to those billed before."""
        state, today, catalogue = slot.state, self.work.today, self.work.catalogue()
        due, slot.wake_on = [], None
        if state.closure:
            waiting = self.unbilled_after(slot, state.closure)
            due = [notice.id for notice in waiting if today and day_in(notice.bill_month, 1) <= today]
            slot.wake_on = min((day_in(each.bill_month, 1) for each in waiting if each.id not in due), default=None)
            if due:
                state.supplements = state.supplements or Supplements(closure=state.closure)
                state.supplements.closure = state.closure
        if not (held := state.supplements) or not (due or revised):
            return []
        state.applied += due
        held.carries += due
        owed = supplement_lines(
            self._owed(slot, held.carries, _after_closure(held.closure)), held.closure.day, catalogue
        )
        lines, held.lines = less(owed, held.lines), owed
        if not lines:
            return []
        held.count += 1
        charges, tags = supplement(
            lines,
            number=held.count,
            bill_month=month_of(max(today or date.min, held.closure.day)),
            terms=held.closure.terms,
            ended_on=held.closure.day,
            catalogue=catalogue,
        )
        return [Completed(charges=charges, tags=tags)]

    def unbilled_after(self, slot: AccountRow[FcaState], closure: Closure) -> list[FuelAdjustment]:
        """The notifications that no bill has carried, for months in which a closed account may have used units."""
        state, last_month = slot.state, add_months(month_of(closure.day), 1)
        if state.first_month is None:
            return []
        notices = self.work.catalogue().document.fuel_adjustments
        return [
            notice
            for notice in notices
            if state.first_month <= notice.bill_month and notice.consumption_month <= last_month
            if notice.id not in state.applied and self._billed_in(slot, notice, _after_closure(closure))
        ]

    def _reopen(self, slot: AccountRow[FcaState], revision: Revision, periods: list[Priced]) -> dict[date, list[str]]:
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

    def completed(self, slot: AccountRow[FcaState], priced: Priced, carries: list[str]) -> Completed:
        carrier, earlier = priced, []
        if priced.cycle:
            carrier, starts = priced.cycle.whole, (priced.cycle.whole.period.start, priced.period.start)
            parts = [
                each for each in self._stored(slot, priced.period.bill_month) if starts[0] <= each.start < starts[1]
            ]
            earlier = [name for part in parts for name in part.carries]
        owed, owed_earlier = (self._owed(slot, names, carrier) for names in (carries, earlier))
        return Completed(charges=complete(priced, owed, self.work.catalogue(), owed_earlier), tags=priced.tags)

    def _owed(self, slot: AccountRow[FcaState], carries: list[str], carrier: Priced | Carrier) -> Carried:
        notices = (
            [notice for notice in self.work.catalogue().document.fuel_adjustments if notice.id in carries]
            if carries
            else []
        )
        return [(notice, billed) for notice in notices for billed in self._billed_in(slot, notice, carrier)]

    def _stored(self, slot: AccountRow[FcaState], month: str) -> list[StoredMonth]:
        return list(self._months.between(slot.account, month, add_months(month, 1)).values())

    def _billed_in(
        self, slot: AccountRow[FcaState], notice: FuelAdjustment, carrier: Priced | Carrier
    ) -> list[BilledMonth]:
        month, inherited = notice.consumption_month, slot.state.inherited
        own: list[StoredMonth] = []
        for stored in self._stored(slot, month):
            own = [each for each in own if each.start < (stored.cycle_start or date.max)] + [stored]
        if own or inherited is None:
            return [stored.billed for stored in own]
        rebuilt = rebuilt_month(
            month, history=inherited.history, terms=inherited.terms, carrier=carrier, catalogue=self.work.catalogue()
        )
        return [rebuilt] if rebuilt else []


def _after_closure(closure: Closure) -> Carrier:
    """Stands for the bill that the account would have had next."""
    end = next_cycle_day(closure.day - DAY, closure.terms.cycle_day)
    start = previous_cycle_day(end, closure.terms.cycle_day)
    period = Period(bill_month=month_of(end - DAY), start=start, end=end, cycle_days=(end - start).days)
    return Carrier(period, Usage(kwh=0))
