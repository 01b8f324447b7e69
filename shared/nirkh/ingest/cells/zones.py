"""The time zone that a header names."""

import re
from datetime import UTC, timedelta, timezone

from nirkh.model.days import PAKISTAN

ZONES = {"UTC": UTC, "PKT": PAKISTAN}
_WORD_BREAK = re.compile(r"_|(?<=[a-z])(?=[A-Z])")
_OFFSET = r"(?P<sign>[-+−]) ?(?P<hours>0?\d|1[0-4])(?::?(?P<minutes>[0-5]\d))?(?![\d.]| ?min)"
_UNIVERSAL = r"\b(?:utc|gmt|zulu\b|universal time)|(?<=[a-z]{2})(?:utc|gmt)\b|(?<=[(\[])z(?=[)\]])"
_NAMED = re.compile(rf"(?:{_UNIVERSAL}|[(\[](?=[-+−]\d\d:\d\d))(?: ?{_OFFSET})?|\b(?P<ours>pkt)\b", re.IGNORECASE)
# These have summer time, or mean several zones.
_FOREIGN = re.compile(r"\b(?:BST|CES?T|EES?T|IST|GST|[ECM][SD]T|PDT|AE[SD]T)\b|\b(?:UTC|GMT) ?[-+−] ?\d+\.\d")


def zone_in(text: str) -> timezone | None:
    """The zone that a text such as "Start (UTC)" or "time GMT+5" names."""
    match = _NAMED.search(_WORD_BREAK.sub(" ", text[:1000]))
    if not match:
        return None
    if match["ours"]:
        return PAKISTAN
    offset = timedelta(hours=int(match["hours"] or 0), minutes=int(match["minutes"] or 0))
    return timezone(offset if match["sign"] == "+" else -offset)


def names_foreign_zone(text: str) -> bool:
    return bool(_FOREIGN.search(_WORD_BREAK.sub(" ", text[:1000])))


def without_zone(text: str) -> str:
    return _NAMED.sub("", _WORD_BREAK.sub(" ", text[:200]))
