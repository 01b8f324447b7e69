"""Write an adjustment as a catalogue file that `nirkh tariffs publish` takes."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass
from pathlib import Path
from tempfile import TemporaryDirectory
from typing import Literal

import yaml

from nirkh.catalogue.document import FuelAdjustment, QuarterlyAdjustment
from nirkh.catalogue.loader import load
from nirkh.model.errors import Refusal

Section = Literal["fuel_adjustments", "quarterly_adjustments"]
_Adjustment = FuelAdjustment | QuarterlyAdjustment


@dataclass(frozen=True)
class Notification:
    """What the user asked for. Without a `company`, it is for all of them."""

    path: Path
    company: str | None
    exempt: Sequence[str] | None
    source: str | None
    confidence: str
    overwrite: bool
    catalogue: Sequence[Path]

    def write(self, section: Section, name: str, fields: Mapping[str, str], *, method: str) -> list[str]:
        """Returns notes on what publishing it will do. `name` is the id that a shipped entry would have."""
        if self.path.suffix not in (".yaml", ".yml"):
            raise Refusal(f"{self.path}: a notification's name must end in .yaml")
        if self.path.exists() and not self.overwrite:
            raise Refusal(f"{self.path} exists; add --overwrite to replace it")
        if self.confidence != "ours" and not self.source:
            raise Refusal(f"--confidence {self.confidence} needs the --source that bears it out")
        existing = {entry.id: entry for entry in getattr(load(self.catalogue).document, section)}
        if self.company and name in existing:
            raise Refusal(f"The catalogue has {name}, which this would double; revise it with --all-companies")
        name = f"{name}-{self.company.lower()}" if self.company else name
        usual = existing[name].exempt if name in existing else ["lifeline"]
        exempt = [tag for tag in self.exempt or usual if tag != "none"]
        entry = {
            "id": name,
            **fields,
            "for": [self.company] if self.company else [],
            "exempt": exempt,
            "source": self.source or f"Worked out by {method}; not a NEPRA decision",
            "confidence": self.confidence,
        }
        text = yaml.safe_dump({section: [entry]}, sort_keys=False, allow_unicode=True, width=120)
        entries = self._entries_with(text, section)
        self.path.parent.mkdir(parents=True, exist_ok=True)
        with self.path.open("w" if self.overwrite else "x", encoding="utf-8") as file:
            file.write(text)
        audience = f"{self.company or 'every company'}, exempting {', '.join(exempt) or 'nobody'}"
        notes = [f"{self.path} {'revises' if name in existing else 'adds'} {name} for {audience}."]
        if others := _added_to(next(each for each in entries if each.id == name), entries):
            notes.append(f"On the days that they share, it adds to {', '.join(others)}.")
        return [*notes, "Put it in force with `nirkh tariffs publish`."]

    def _entries_with(self, text: str, section: Section) -> Sequence[_Adjustment]:
        """Load a draft as `publish` would, so that a file it would refuse is never written."""
        with TemporaryDirectory() as folder:
            draft = Path(folder, self.path.name)
            draft.write_text(text, encoding="utf-8")
            try:
                return list(getattr(load([*self.catalogue, draft]).document, section))
            except Refusal as refusal:
                raise Refusal(str(refusal).replace(str(draft), str(self.path))) from None


def _added_to(new: _Adjustment, entries: Sequence[_Adjustment]) -> list[str]:
    if not isinstance(new, QuarterlyAdjustment):
        return []
    others = [entry for entry in entries if isinstance(entry, QuarterlyAdjustment) and entry is not new]
    return [other.id for other in others if other.covers(new.start) or new.covers(other.start)]
