"""One meter's registers at one moment, and how a message is merged into them."""

from dataclasses import dataclass
from datetime import datetime
from decimal import Decimal

from nirkh.metering.merging import Merged
from nirkh.model.inputs import DEFECTIVE, REGISTER_VALUES, Register


@dataclass(slots=True, kw_only=True)
class StoredReading:
    """Each value has its own version, so import and export may come in separate messages."""

    at: datetime
    meter: str | None = None
    values: dict[str, tuple[Decimal, int]]
    closing: tuple[bool, int] | None = None
    defective_version: int | None = None
    origin: str | None = None
    withdrawn: bool | None = None

    @property
    def version(self) -> int:
        return max([self.defective_version or 0, *(version for _, version in self.values.values())])

    @property
    def defective(self) -> bool:
        """A higher version with values withdraws the report."""
        reported = self.defective_version
        return reported is not None and all(version <= reported for _, version in self.values.values())

    @property
    def marked_closing(self) -> bool:
        return bool(self.closing and self.closing[0])

    def as_message(self, account: str) -> Register:
        values = {name: value for name, (value, _) in self.values.items()}
        version = max((version for _, version in self.values.values()), default=1)
        fields = {"account": account, "read_at": self.at, "meter": self.meter, "origin": self.origin}
        return Register.model_validate(fields | values | {"version": version})


def reading_key(at: datetime, meter: str | None) -> str:
    return f"{at.isoformat(timespec='microseconds')} {meter or ''}"


def merge_reading(stored: StoredReading | None, message: Register) -> tuple[StoredReading, Merged]:
    if stored and stored.withdrawn:
        if message.version <= stored.version:
            return stored, _against_withdrawn(stored, message)
        stored = None
    stored = stored or StoredReading(at=message.read_at, meter=message.meter, values={})
    merged = Merged()
    version = message.version
    where = f"at {message.read_at}"
    for name in REGISTER_VALUES:
        value = getattr(message, name)
        if value is not None and merged.takes(name, held=stored.values.get(name), new=(value, version), where=where):
            stored.values[name] = value, version
    if message.closing is not None:
        # At one version, yes outranks no: a daily and a monthly table may both report the same moment.
        held = stored.closing or (False, -1)
        if (version, message.closing) > (held[1], held[0]):
            stored.closing = (message.closing, version)
            merged.changed = True
    if message.reason == DEFECTIVE and version > (-1 if stored.defective_version is None else stored.defective_version):
        stored.defective_version = version
        merged.changed = True
    if merged.changed:
        stored.origin = message.origin
    return stored, merged


def _against_withdrawn(stored: StoredReading, message: Register) -> Merged:
    """The same reading again is a duplicate. Another one in its place must say that it is a correction."""
    sent = {name: value for name in REGISTER_VALUES if (value := getattr(message, name)) is not None}
    if message.version < stored.version or sent.items() <= {(n, v) for n, (v, _) in stored.values.items()}:
        return Merged()
    advice = f"to put this in its place, send it with version {stored.version + 1}"
    return Merged(conflict=f"The reading at {stored.at} was withdrawn; {advice}")
