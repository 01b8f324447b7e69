"""What became of a message that was laid over what is already stored."""

from dataclasses import dataclass


@dataclass(slots=True)
class Merged:
    """`corrected` names what a higher version replaced. `conflict` describes a value that was not taken."""

    changed: bool = False
    corrected: frozenset[str] = frozenset()
    conflict: str | None = None

    def takes(self, name: str, *, held: tuple[object, int] | None, new: tuple[object, int], where: str) -> bool:
        """Whether a (value, version) replaces the one held."""
        if held is not None and new[1] <= held[1]:
            if new[1] == held[1] and new[0] != held[0] and not self.conflict:
                self.conflict = (
                    f"{name} {where} is {new[0]}, but {held[0]} is already on record; "
                    f"to correct it, send it with version {held[1] + 1}"
                )
            return False
        self.changed = True
        if held is not None and new[0] != held[0]:
            self.corrected |= {name}
        return True
