"""What is still to be billed of some lines, when others have been billed in their place."""

from collections.abc import Sequence
from dataclasses import replace

from nirkh.model.bills import Line
from nirkh.model.money import plain


def less(lines: Sequence[Line], billed: Sequence[Line]) -> list[Line]:
    """The lines, with what was already billed taken off. Lines at one rate are netted, and others reversed."""
    left = list(billed)
    found = []
    for line in lines:
        same = next((each for each in left if _alike(each, line)), None)
        if same is None:
            found.append(line)
            continue
        left.remove(same)
        if amount := line.amount - same.amount:
            found.append(replace(line, quantity=plain(line.quantity - same.quantity), amount=amount))
    for line in left:
        reversal = replace(
            line, description=f"Less, billed earlier: {line.description}", quantity=-line.quantity, amount=-line.amount
        )
        after = max((index + 1 for index, each in enumerate(found) if each.code == line.code), default=len(found))
        found.insert(after, reversal)
    return found


def _alike(one: Line, other: Line) -> bool:
    return all(getattr(one, name) == getattr(other, name) for name in ("code", "description", "rate", "tariff", "band"))
