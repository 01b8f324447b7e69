"""Exact rounding. Halves go away from zero, as on issued bills."""

from decimal import ROUND_CEILING, ROUND_HALF_UP, Decimal

ZERO = Decimal(0)
ONE = Decimal(1)
PAISA = Decimal("0.01")


def to_paisa(amount: Decimal) -> Decimal:
    # Adding zero turns -0.00 into 0.00.
    return amount.quantize(PAISA, ROUND_HALF_UP) + ZERO


def to_rupee(amount: Decimal) -> Decimal:
    """Round to the paisa first, as the companies do: 10.495 becomes 11."""
    return to_paisa(amount).quantize(ONE, ROUND_HALF_UP) + ZERO


def up_to_rupee(amount: Decimal) -> Decimal:
    return to_paisa(amount).quantize(ONE, ROUND_CEILING) + ZERO


def rupees(whole_paisa: int) -> Decimal:
    return Decimal(whole_paisa).scaleb(-2)


def nearest(number: Decimal) -> int:
    return int(number.quantize(ONE, ROUND_HALF_UP))


def plain(number: Decimal) -> Decimal:
    """The same number without trailing zeros or an exponent, so that equal numbers print alike."""
    whole = int(number)
    return Decimal(whole) if number == whole else number.normalize()
