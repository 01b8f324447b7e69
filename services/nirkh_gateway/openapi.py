"""The OpenAPI document, and a page of it that loads nothing from other sites."""

import json
from typing import Any

from fastapi import APIRouter, FastAPI, Request, Response
from fastapi.openapi.utils import get_openapi
from pydantic.json_schema import models_json_schema

from nirkh.model.inputs import Account, History, Intervals, Register
from nirkh.model.schemas import asyncapi
from nirkh_gateway.pages import page

router = APIRouter(include_in_schema=False)


def describe(app: FastAPI) -> dict[str, Any]:
    document = get_openapi(title=app.title, version=app.version, description=app.description, routes=app.routes)
    rows = [(model, "validation") for model in (Account, History, Intervals, Register)]
    schemas = document["components"]["schemas"]
    schemas |= models_json_schema(rows, ref_template="#/components/schemas/{model}")[1]["$defs"]  # type: ignore[arg-type]
    # A malformed parameter gets 400 and one message here, not FastAPI's own 422.
    del schemas["HTTPValidationError"], schemas["ValidationError"]
    for operation in (operation for path in document["paths"].values() for operation in path.values()):
        if "HTTPValidationError" in json.dumps(operation["responses"].get("422")):
            del operation["responses"]["422"]
        if len(operation.get("security", ())) == 2:
            operation["security"] = [operation["security"][0] | operation["security"][1]]
    return document


@router.get("/asyncapi.json")
def kafka_topics() -> dict[str, Any]:
    return asyncapi()


@router.get("/docs")
def docs(request: Request) -> Response:
    return page("api", api=request.app.openapi(), shape=shape)


def shape(schema: dict[str, Any]) -> str:
    """A schema's type in a few words."""
    if "$ref" in schema:
        return str(schema["$ref"]).rpartition("/")[2]
    if "anyOf" in schema:
        return " or ".join(shape(each) for each in schema["anyOf"])
    if "enum" in schema or "const" in schema:
        return " | ".join(json.dumps(value) for value in schema.get("enum", [schema.get("const")]))
    if schema.get("type") == "array":
        return f"array of ({shape(schema['items'])})"
    if "properties" in schema:
        return "{" + ", ".join(f"{name}: {shape(each)}" for name, each in schema["properties"].items()) + "}"
    return str(schema.get("format") or schema.get("type", "text"))
