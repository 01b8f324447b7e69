"""Works out from a file's own values how it writes dates and decimals."""

from collections import Counter
from collections.abc import Callable, Iterable, Mapping
from dataclasses import dataclass
from functools import cached_property
from typing import TypeVar

Value = TypeVar("Value")
# A value that only one convention makes sense of: its line, its text and that convention.
Witness = tuple[int, str, str]
# A few slips among many values are bad rows, not a second convention.
_OVERWHELMING = 20


class Ambiguous(Exception):
    """A value can be read in two ways, and neither the file nor an option says which."""


@dataclass
class Convention:
    """One question about a file. Its witnesses are read once, and only if some value raises the question."""

    option: str
    given: str | None
    witnesses: Callable[[], Iterable[Witness]] = tuple

    @property
    def choice(self) -> str | None:
        return self._choice_or_doubt[0]

    def pick(self, readings: Mapping[str, Value]) -> Value:
        """The one meaning of a value that this file allows."""
        choice, doubt = self._choice_or_doubt
        if choice and choice in readings:
            return readings[choice]
        if choice:
            raise ValueError(f"does not fit {self.option} {choice}, which the other values follow")
        if len(set(readings.values())) == 1:
            return next(iter(readings.values()))
        meanings = " or ".join(dict.fromkeys(str(value).removesuffix(" 00:00:00") for value in readings.values()))
        options = " or ".join(f"{self.option} {name}" for name in readings)
        raise Ambiguous(f"may be {meanings}, and {doubt.format(options=options)}")

    @cached_property
    def _choice_or_doubt(self) -> tuple[str | None, str]:
        votes: Counter[str] = Counter()
        examples: dict[str, str] = {}
        for line, text, convention in self.witnesses():
            votes[convention] += 1
            if convention not in examples:
                examples[convention] = f'line {line} has "{text}"'
        if self.given and (self.given in votes or not votes):
            return self.given, ""
        if not votes:
            return None, "nothing in the file says which; give {options}"
        [(leader, count)] = votes.most_common(1)
        if self.given:
            return None, f"{examples[leader]}, against {self.option} {self.given}; mend that, or leave the option out"
        if count >= _OVERWHELMING * (votes.total() - count):
            return leader, ""
        return None, f"the file mixes forms ({', '.join(examples.values())}); give {{options}}"
