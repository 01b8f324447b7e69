"""One row of the report."""

from typing import NamedTuple


class Result(NamedTuple):
    work: str
    measured: str
    figure: float
    target: float
    unit: str = "×"
    at_most: bool = False

    @property
    def met(self) -> bool:
        return self.figure <= self.target if self.at_most else self.figure >= self.target

    def __str__(self) -> str:
        target = f"{'≤' if self.at_most else '≥'} {self.target:g} {self.unit}{'' if self.met else ' MISSED'}"
        return f"| {self.work} | {self.measured} | {self.figure:.3g} {self.unit} | {target} |"
