"""Turn complete charges into a bill: arrears, the payable amount, the due date and what paying late would cost."""

from dataclasses import dataclass
from datetime import date, timedelta
from decimal import Decimal
from functools import lru_cache
from typing import Self

from nirkh.billing.late import late_steps, surcharge_base, working_day
from nirkh.catalogue.document import Conventions, LateSurcharge
from nirkh.catalogue.lookup import Catalogue, required
from nirkh.model.bills import Bill, Charges, LateStep
from nirkh.model.days import DAY
from nirkh.model.money import to_paisa, to_rupee, up_to_rupee


@dataclass(frozen=True, slots=True)
class PaymentTerms:
    conventions: Conventions
    late: LateSurcharge
    holidays: frozenset[date]

    @classmethod
    def of(cls, tags: list[str], period_end: date, catalogue: Catalogue) -> "PaymentTerms":
        return cls._on(frozenset(tags), period_end - DAY, catalogue)

    @classmethod
    @lru_cache(maxsize=4096)
    def _on(cls, tags: frozenset[str], day: date, catalogue: Catalogue) -> Self:
        rules = catalogue.rules(tags, day)
        conventions = required(rules.conventions, "conventions", day)
        return cls(conventions, required(rules.late_surcharge, "late_surcharges", day), catalogue.holidays)

    def due_date(self, issue_date: date) -> date:
        return working_day(issue_date + timedelta(self.conventions.days_to_pay), self.holidays)

    def payable(self, owed: Decimal) -> Decimal:
        return up_to_rupee(owed) if self.conventions.payable == "up" else to_rupee(owed)

    def shown_steps(self, *, payable: Decimal, base: Decimal, last_day: date) -> list[LateStep]:
        steps = late_steps(base=base, last_day=last_day, rule=self.late) if payable > 0 else []
        return [LateStep(start=day, surcharge=extra, payable=self.payable(payable + extra)) for day, extra in steps]


def bill_id(account: str, period_start: date, supplement: int | None = None) -> str:
    return f"{account}:{period_start}/S{supplement}" if supplement else f"{account}:{period_start}"


def issue(charges: Charges, terms: PaymentTerms, *, account: str, arrears: Decimal, today: date | None) -> Bill:
    """The first revision of a bill. It is never dated before its period ends."""
    issue_date = max(today or charges.period_end, charges.period_end)
    due_date = terms.due_date(issue_date)
    payable = terms.payable(charges.current + arrears)
    base = surcharge_base(charges.lines, terms.late)
    return Bill(
        **charges.__dict__,
        id=bill_id(account, charges.period_start, charges.supplement),
        account=account,
        revision=1,
        arrears=to_paisa(arrears),
        payable=payable,
        issue_date=issue_date,
        due_date=due_date,
        late_steps=terms.shown_steps(payable=payable, base=base, last_day=due_date),
    )
