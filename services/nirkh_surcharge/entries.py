"""Double-entry bookkeeping: every entry sets the consumer's receivable against the accounts that balance it."""

from collections.abc import Iterable, Mapping
from dataclasses import dataclass
from datetime import date
from decimal import Decimal
from typing import Literal

from nirkh.model.bills import OWN_PAYEES, RELIEF_TAKEN_BACK, Code, Line
from nirkh.model.money import ZERO

Kind = Literal["opening", "bill", "correction", "payment", "late_surcharge", "reversal"]
RECEIVABLE = "receivable"
CASH = "cash"
SUBSIDY = "subsidy"
OPENING = "opening"
LATE_SURCHARGE = "revenue:late_surcharge"
_LEVIES = (Code.FC_SURCHARGE, Code.NJ_SURCHARGE)
_CREDITED = {code.value: f"levy:{code}" if code in _LEVIES else f"revenue:{code}" for code in Code} | {
    Code.RELIEF.value: SUBSIDY
}
_MOST_PAISA = 2**62
_A_RUPEE = Decimal(100)


@dataclass(frozen=True, slots=True)
class LedgerEntry:
    """`credits` are what balances `amount`, which is the debit to the receivable."""

    day: date
    kind: Kind
    reference: str
    amount: Decimal
    credits: Mapping[str, Decimal]
    by: str | None = None
    why: str | None = None

    def __post_init__(self) -> None:
        if self.amount != sum(self.credits.values(), ZERO):
            raise ValueError(f"the entry for {self.reference} does not balance")

    def postings(self) -> dict[str, int]:
        """In paisa, debits positive. They add up to zero."""
        others = {name: -paisa(amount) for name, amount in self.credits.items() if amount}
        return {RECEIVABLE: paisa(self.amount), **others}


def paisa(amount: Decimal) -> int:
    whole = int(exact := amount * _A_RUPEE)
    if whole != exact or not -_MOST_PAISA < whole < _MOST_PAISA:
        raise ValueError(f"Rs {amount} cannot be posted")
    return whole


def credits_for(lines: Iterable[Line], less: Iterable[Line] = ()) -> dict[str, Decimal]:
    """Who each line is owed to. Relief is negative, so it becomes a debit: what the government owes."""
    credits: dict[str, Decimal] = {}
    for sign, some in ((1, lines), (-1, less)):
        for line in some:
            name = SUBSIDY if line.band == RELIEF_TAKEN_BACK else _CREDITED.get(line.code) or f"tax:{line.code}"
            if line.payee:
                name = f"revenue:{line.payee}" if line.payee in OWN_PAYEES else f"payable:{line.payee}"
            credits[name] = credits.get(name, ZERO) + sign * line.amount
    return credits
