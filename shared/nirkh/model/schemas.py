"""JSON Schemas and an AsyncAPI document, made from the models. `python -m nirkh.model.schemas DIR` writes them."""

import json
import sys
from importlib.metadata import version
from pathlib import Path
from typing import Any, get_args

from pydantic.json_schema import GenerateJsonSchema, JsonSchemaValue
from pydantic_core.core_schema import DatetimeSchema

from nirkh.model.events import EVENT_DATA
from nirkh.model.inputs import Input

Schema = dict[str, Any]
_ATTRIBUTES = ("ce_specversion", "ce_id", "ce_source", "ce_type", "ce_subject", "ce_time", "content-type")
_LOCAL_TIME = r"^[0-9]{4}-[0-9]{2}-[0-9]{2}T[0-9]{2}:[0-9]{2}:[0-9]{2}(\.[0-9]+)?$"


class _LocalTimes(GenerateJsonSchema):
    """The format `date-time` needs an offset, and Nirkh's times have none."""

    def datetime_schema(self, schema: DatetimeSchema) -> JsonSchemaValue:
        if self.mode == "serialization":
            return {"type": "string", "pattern": _LOCAL_TIME, "description": "Pakistan time, with no offset."}
        description = "ISO 8601, as 2026-08-01T00:00. Without an offset, it is Pakistan time."
        return {"type": "string", "pattern": r"^[0-9]{4}-[0-9]{2}-[0-9]{2}", "description": description}


def input_schemas() -> dict[str, Schema]:
    schemas = {
        model.model_fields["type"].default: model.model_json_schema(schema_generator=_LocalTimes)
        for model in get_args(Input)
    }
    # A model knows its own type, but on the topic only this field tells one from another.
    return {name: schema | {"required": ["type", *schema["required"]]} for name, schema in schemas.items()}


def event_schemas() -> dict[str, Schema]:
    return {
        name: model.model_json_schema(mode="serialization", schema_generator=_LocalTimes)
        for name, model in EVENT_DATA.items()
    }


def inlined(part: Any, definitions: Schema | None = None) -> Any:
    """A schema with its references written out."""
    if isinstance(part, list):
        return [inlined(each, definitions) for each in part]
    if not isinstance(part, dict):
        return part
    definitions = definitions or part.get("$defs", {})
    if "$ref" in part:
        return inlined(definitions[part["$ref"].rpartition("/")[2]], definitions)
    return {key: inlined(value, definitions) for key, value in part.items() if key != "$defs"}


def asyncapi() -> Schema:
    keyed = {"kafka": {"key": {"type": "string", "description": "The account. Partitions go by its murmur2 hash."}}}
    inputs = {name: {"payload": inlined(schema), "bindings": keyed} for name, schema in input_schemas().items()}
    events = {
        name: {"headers": _headers(name), "payload": inlined(schema), "bindings": keyed}
        for name, schema in event_schemas().items()
    }
    prefix = {"prefix": {"description": "NIRKH_PREFIX", "default": "nirkh"}}
    return {
        "asyncapi": "3.0.0",
        "info": {
            "title": "Nirkh",
            "version": version("nirkh"),
            "description": "Events may repeat: deduplicate on ce_id.",
        },
        "defaultContentType": "application/json",
        "channels": {
            "inputs": {"address": "{prefix}.inputs", "parameters": prefix, "messages": inputs},
            "bills": {"address": "{prefix}.bills", "parameters": prefix, "messages": events},
        },
        "operations": {
            "takeInputs": {"action": "receive", "channel": {"$ref": "#/channels/inputs"}},
            "emitEvents": {"action": "send", "channel": {"$ref": "#/channels/bills"}},
        },
    }


def _headers(event_type: str) -> Schema:
    properties = {name: {"type": "string"} for name in _ATTRIBUTES}
    properties["ce_type"]["const"] = event_type
    return {"type": "object", "properties": properties, "required": list(_ATTRIBUTES)}


def documents() -> dict[str, str]:
    """By file name. Events that carry the same data share a schema."""
    dialect = {"$schema": "https://json-schema.org/draft/2020-12/schema"}
    named = {f"input.{name}": dialect | schema for name, schema in input_schemas().items()}
    named |= {f"event.{schema['title']}": dialect | schema for schema in event_schemas().values()}
    named["asyncapi"] = asyncapi()
    return {f"{name}.json": json.dumps(each, indent=1) + "\n" for name, each in named.items()}


if __name__ == "__main__":
    for file_name, text in documents().items():
        Path(sys.argv[1], file_name).write_text(text)
