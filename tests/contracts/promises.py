"""Reduce the schemas to what a producer or consumer relies on, one promise to a line."""

import json

from nirkh.model.schemas import event_schemas, inlined, input_schemas

_FOR_PEOPLE = ("title", "description")


def promises_of(schema, path, *, sent_to_us):
    """We may accept more than we did, and say more than we did. Nothing else may change."""
    fields, required = schema.get("properties", {}), schema.get("required", [])
    for keyword, value in schema.items():
        if keyword == "enum" and sent_to_us:
            yield from (f"{path} accepts {json.dumps(choice)}" for choice in value)
        elif keyword == "anyOf":
            for index, choice in enumerate(value):
                yield from promises_of(choice, f"{path}|{index}", sent_to_us=sent_to_us)
        elif keyword == "items":
            yield from promises_of(value, f"{path}[]", sent_to_us=sent_to_us)
    own = {k: v for k, v in schema.items() if k not in (*_FOR_PEOPLE, "properties", "required", "anyOf", "items")}
    own |= {"enum": "as listed"} if "enum" in own and sent_to_us else {}
    own |= {"choices": len(schema["anyOf"])} if "anyOf" in schema and not sent_to_us else {}
    yield f"{path} is {json.dumps(own, sort_keys=True)}"
    if sent_to_us and fields:
        yield f"{path} needs only {sorted(required)}"
    for name, field in fields.items():
        if name in required and not sent_to_us:
            yield f"{path}.{name} is always there"
        yield from promises_of(field, f"{path}.{name}", sent_to_us=sent_to_us)


def promises():
    """Events that share their data are listed once, under its name."""
    made = {
        line for name, schema in input_schemas().items() for line in promises_of(inlined(schema), name, sent_to_us=True)
    }
    for name, schema in event_schemas().items():
        made |= {f"{name} carries {schema['title']}", *promises_of(inlined(schema), schema["title"], sent_to_us=False)}
    return made


if __name__ == "__main__":
    print(*sorted(promises()), sep="\n")
