"""A charge before rounding, and how charges from the parts of a split period become a bill's lines."""

from collections.abc import Sequence
from decimal import Decimal
from typing import NamedTuple

from nirkh.catalogue.entry import Cited
from nirkh.model.bills import Line
from nirkh.model.money import ZERO, plain, to_paisa

_SHOWN = Decimal("0.000001")
_UNCONFIRMED = ("secondary", "approximate")


class Source(NamedTuple):
    source: str
    confidence: str | None = None


class Charge(NamedTuple):
    code: str
    description: str
    quantity: Decimal | int
    unit: str
    rate: Decimal
    cited: Cited | Source
    tariff: str | None = None
    band: str | None = None
    payee: str | None = None

    @property
    def amount(self) -> Decimal:
        return self.quantity * self.rate

    def line(self, amount: Decimal | None = None) -> Line:
        code, description, quantity, unit, rate, cited, tariff, band, payee = self
        shown = Decimal(quantity) if isinstance(quantity, int) else plain(quantity.quantize(_SHOWN))
        amount = to_paisa(quantity * rate if amount is None else amount)
        return Line(
            str(code), description, shown, unit, rate, amount, cited.source, cited.confidence, tariff, band, payee
        )


def exact_total(charges: Sequence[Charge]) -> Decimal:
    return sum([charge.amount for charge in charges], ZERO)


def weighted_lines(parts: Sequence[tuple[int, Sequence[Charge]]]) -> list[Line]:
    """Each part prices the whole period and counts for its days. A charge common to all parts stays one line."""
    if len(parts) == 1:
        return [charge.line() for charge in parts[0][1] if charge.quantity and charge.rate]
    whole = sum(days for days, _ in parts)
    alike: dict[tuple[object, ...], list[tuple[int, Charge]]] = {}
    for days, charges in parts:
        for charge in charges:
            if charge.amount:
                alike.setdefault((*charge[:5], charge.tariff), []).append((days, charge))
    codes = list(dict.fromkeys(charge.code for _, charges in parts for charge in charges))
    return sorted((_weighted(shares, whole) for shares in alike.values()), key=lambda line: codes.index(line.code))


def _weighted(shares: list[tuple[int, Charge]], whole: int) -> Line:
    days = sum(days for days, _ in shares)
    charge = shares[-1][1]
    sources = "; ".join(dict.fromkeys(share.cited.source for _, share in shares))
    confidences = [share.cited.confidence for _, share in shares]
    weakest = next((confidence for confidence in confidences if confidence in _UNCONFIRMED), confidences[-1])
    charge = charge._replace(cited=Source(sources, weakest))
    if days == whole:
        return charge.line()
    share = f"{plain(round(Decimal(charge.quantity), 4))} {charge.unit} × {days}/{whole} days"
    part = charge._replace(
        description=f"{charge.description} ({share})", quantity=Decimal(charge.quantity) * days / whole
    )
    return part.line(charge.amount * days / whole)


def unconfirmed(lines: Sequence[Line]) -> list[str]:
    """A warning that names the lines whose figures only third parties report."""
    codes = dict.fromkeys(line.code for line in lines if line.confidence in _UNCONFIRMED)
    return [f"Secondary figures, not confirmed by a gazette or an issued bill: {', '.join(codes)}."] if codes else []
