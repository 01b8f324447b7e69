"""Try again what was set aside."""

import json
from collections.abc import Callable, Mapping
from uuid import uuid4

from pydantic import ValidationError
from sqlalchemy import Connection

from nirkh.model.errors import Refusal, explain
from nirkh.model.inputs import Input, input_reader
from nirkh.runtime import intake
from nirkh.runtime.store import dead_letters

# Reads a kept row of a file again, given the kind of file, the row and its origin.
RowReader = Callable[[str, dict[str, str], str], Input]
# These may be stale by now, so the account's bills are worked out afresh instead.
_REWORKED = ("rated", "adjusted", "opened")
_NOT_RETRIED = {
    "udil": "is still in the head-end's table, where the poller tries it again by itself",
    "notice": "is a notice; dismiss it once it has been looked into",
}


def retry(connection: Connection, wanted: str, changes: Mapping[str, str], read_row: RowReader) -> None:
    """Submit it anew, with any fields changed. If it fails again, it is set aside again."""
    item = dead_letters.find(connection, wanted)
    message = _message(item, changes, read_row)
    dead_letters.remove(connection, [item.id])
    intake.submit(connection, [message], intake.read_clock(connection).partitions)


def _message(item: dead_letters.DeadLetter, changes: Mapping[str, str], read_row: RowReader) -> Input:
    if item.kind in _NOT_RETRIED:
        raise Refusal(f"{item.id} {_NOT_RETRIED[item.kind]}")
    try:
        fields = json.loads(item.value)
    except (ValueError, RecursionError):
        fields = None
    if not isinstance(fields, dict):
        raise Refusal(f"{item.id} is not a JSON object, so it cannot be retried; send it again and dismiss this")
    fields = {name: value for name, value in (fields | dict(changes)).items() if value != ""}
    if item.kind not in (dead_letters.INPUT, dead_letters.INTERNAL):
        return read_row(item.kind, fields, item.origin or item.id)
    if item.kind == dead_letters.INTERNAL and fields.get("type") in _REWORKED:
        fields = {"type": "rework", "account": fields.get("account"), "command_id": uuid4().hex}
    elif "command_id" in fields and "command_id" not in changes:
        # Its own id stays refused. This one is the same each time, so retrying the same refusal twice acts once.
        fields["command_id"] = f"{str(fields['command_id'])[:40]}/{item.id}"
    try:
        return input_reader().validate_python(fields)
    except ValidationError as error:
        raise Refusal(f"{item.id}: {explain(error, skip=1)}") from None
