"""Keep users' text from being run as a formula when an exported CSV is opened."""

import re

_NUMBER = re.compile(r"-?[0-9]+(\.[0-9]+)?")


def inert(cell: object) -> str:
    text = "" if cell is None else str(cell)
    return f"'{text}" if text.startswith(("=", "+", "-", "@", "\t", "\r")) and not _NUMBER.fullmatch(text) else text
