"""Numbers as people write them."""

import re
from decimal import Decimal

from nirkh.ingest.layout import DecimalMark

_RUPEES = re.compile(r"(?:rs\.?|pkr|₨|روپے)\s*|\s*/[-=]$", re.IGNORECASE)
_SIGNED = re.compile(r"\((?P<bracketed>.*)\)|[-−–]\s?(?P<led>.*)|(?P<trailed>.*)-|\+?(?P<positive>.*)", re.DOTALL)
# Arabic script has marks of its own for decimals and thousands, which mean the same in any file.
_ARABIC_DECIMAL = "\u066b"
_SPACERS = " '\u2019\u066c"


def _pattern(decimal: str, thousands: str) -> re.Pattern[str]:
    # Groups are of three digits, or of two above the thousands: lakhs and crores.
    grouped = "|".join(
        rf"[1-9]\d{{0,2}}(?:{mark}\d{{3}})+|[1-9]\d?(?:{mark}\d\d)+{mark}\d{{3}}"
        for mark in (re.escape(thousands), f"[{_SPACERS}]")
    )
    return re.compile(rf"(\d*|{grouped})(?:[{decimal}{_ARABIC_DECIMAL}](\d*))?([eE][-+]?\d{{1,2}})?")


_PATTERNS: dict[DecimalMark, re.Pattern[str]] = {"point": _pattern(".", ","), "comma": _pattern(",", ".")}


def possible_numbers(text: str, *, rupees: bool = False) -> dict[str, str]:
    """The plain number that the text is under each decimal mark that makes sense of it."""
    signed = _SIGNED.fullmatch(_RUPEES.sub("", text).strip() if rupees else text)
    if not signed or len(text) > 60:
        return {}
    sign = "" if signed.lastgroup == "positive" else "-"
    numbers: dict[str, str] = {}
    for mark, pattern in _PATTERNS.items():
        if (match := pattern.fullmatch(signed[signed.lastindex or 0])) and (match[1] or match[2]):
            whole = "".join(filter(str.isdecimal, match[1]))
            number = Decimal(f"{sign}{whole or 0}.{match[2] or ''}{match[3] or ''}")
            numbers[mark] = f"{number:f}" if number else "0"
    return numbers
