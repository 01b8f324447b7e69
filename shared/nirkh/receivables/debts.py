"""The debts that are open at one moment, and the money that is there to pay them."""

from collections import deque
from dataclasses import dataclass, field
from datetime import date
from decimal import Decimal

from nirkh.model.money import ZERO
from nirkh.receivables.items import Debt, LedgerTime


@dataclass(slots=True, eq=False)
class _Credit:
    reference: str
    left: Decimal


@dataclass(slots=True, eq=False)
class Dishonoured:
    """A payment that is going to bounce. It pays nothing, but until then other payments pass over what it `covers`."""

    left: Decimal
    bounces_at: LedgerTime
    covers: dict[Debt, Decimal] = field(default_factory=dict)


class OpenDebts:
    def __init__(self) -> None:
        self.debts: list[Debt] = []
        self.dishonoured: list[Dishonoured] = []
        # For each bill, the day on which its last step of surcharge starts.
        self.last_steps: dict[Debt, date] = {}
        self._credits: deque[_Credit] = deque()

    @property
    def credit(self) -> Decimal:
        return sum((credit.left for credit in self._credits), ZERO)

    def add_credit(self, reference: str, amount: Decimal) -> None:
        self._credits.append(_Credit(reference, amount))

    def covered(self, debt: Debt) -> Decimal:
        return sum((payment.covers.get(debt, ZERO) for payment in self.dishonoured), ZERO)

    def allocate(self, day: date) -> None:
        """Give whatever money is free to the oldest debts."""
        if self.dishonoured:
            self._allocate_around_dishonoured(day)
        elif self._credits:
            for debt in self.debts:
                self._pay(debt, debt.unpaid)
        else:
            return
        self.debts = [debt for debt in self.debts if debt.unpaid]

    def _allocate_around_dishonoured(self, day: date) -> None:
        for debt in self.debts:
            self._pay(debt, debt.unpaid - self.covered(debt))
        # Money that is left over takes the place of theirs only where it can still save surcharge.
        for debt in (debt for debt in self.debts if self.last_steps.get(debt, day) > day):
            for payment in self.dishonoured:
                if replaced := self._pay(debt, payment.covers.get(debt, ZERO)):
                    payment.covers[debt] -= replaced
                    payment.left += replaced
        for payment in self.dishonoured:
            for debt in self.debts:
                if amount := min(payment.left, debt.unpaid - self.covered(debt)):
                    payment.covers[debt] = payment.covers.get(debt, ZERO) + amount
                    payment.left -= amount

    def _pay(self, debt: Debt, most: Decimal) -> Decimal:
        paid = ZERO
        while paid < most and self._credits:
            credit = self._credits[0]
            amount = min(credit.left, most - paid)
            debt.paid_by.append((credit.reference, amount))
            debt.unpaid -= amount
            credit.left -= amount
            paid += amount
            if not credit.left:
                self._credits.popleft()
        return paid
