"""Read a published CloudEvent into its typed model."""

import json
from collections.abc import Iterable, Mapping
from datetime import datetime
from decimal import Decimal
from typing import Any

from pydantic import Field, SkipValidation, ValidationError

from nirkh.model.bills import Bill, Published
from nirkh.model.errors import Refusal, explain
from nirkh.model.events import EVENT_DATA, DueDateMoved, Posted

_Body = Mapping[str, Any] | str | bytes | None
_Headers = Mapping[str, str | bytes | None] | Iterable[tuple[str, str | bytes | None]]


class Event(Published):
    """Something that happened to an account. It may be delivered again, with the same `id`."""

    id: str = Field(min_length=1)
    type: str = Field(min_length=1)
    source: str | None = None
    specversion: str = "1.0"
    subject: str | None = Field(None, description="The account.")
    time: datetime | None = Field(None, description="The start of the billing day.")
    data: SkipValidation[Bill | Posted | DueDateMoved | dict[str, Any] | None] = Field(
        None, description="For a type that this release does not know: its JSON object, or None if it has none."
    )


def read_event(data: _Body, headers: _Headers | None = None) -> Event:
    """Read a webhook's body, one event of the feed, or a Kafka record's value and `headers`.

    Unknown types and fields are let through. Anything that is not a whole event raises `Refusal`.
    """
    attributes = _attributes(headers or ())
    fields = attributes | {"data": _json_object(data)} if attributes else _json_object(data)
    if fields is None:
        raise Refusal("Not an event: expected one JSON object, as a dict, str or bytes")
    try:
        event = Event.model_validate(fields)
    except ValidationError as error:
        hint = "" if attributes else ". Give one event of the feed at a time, or a Kafka record's value and headers"
        raise Refusal(f"Not an event: {explain(error)}{hint}") from None
    return event.model_copy(update={"data": _typed_data(event)})


def _attributes(headers: _Headers) -> dict[str, str]:
    """On Kafka an event's attributes are headers, such as `ce_id`."""
    try:
        named = {name.removeprefix("ce_"): value for name, value in dict(headers).items() if name.startswith("ce_")}
    except (AttributeError, TypeError, ValueError):
        raise Refusal("headers must be a dict, or pairs of a name and a value") from None
    return {
        name: value.decode(errors="replace") if isinstance(value, bytes) else value
        for name, value in named.items()
        if value is not None
    }


def _json_object(body: _Body) -> dict[str, Any] | None:
    try:
        parsed = json.loads(body, parse_float=Decimal) if isinstance(body, str | bytes | bytearray) else body
    except (ValueError, RecursionError):
        return None
    return dict(parsed) if isinstance(parsed, Mapping) else None


def _typed_data(event: Event) -> Published | dict[str, Any] | None:
    content = event.data if isinstance(event.data, dict) else None
    if event.type not in EVENT_DATA:
        return content
    if content is None:
        raise Refusal(f"Event {event.id} ({event.type}): its data is not a JSON object")
    try:
        return EVENT_DATA[event.type].model_validate(content)
    except ValidationError as error:
        raise Refusal(f"Event {event.id} ({event.type}): {explain(error)}") from None
