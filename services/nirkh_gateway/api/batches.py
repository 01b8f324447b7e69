"""Take a batch of rows: bound it, refuse it under overload, and say what became of each row."""

import json
from collections.abc import AsyncIterator, Callable, Mapping
from typing import Annotated, Any

from fastapi import Depends, HTTPException, Request, Response
from pydantic import BaseModel, Field, ValidationError
from starlette.requests import ClientDisconnect

from nirkh.model.errors import Refusal, explain
from nirkh.model.inputs import Input
from nirkh.runtime.store.database import reading
from nirkh.runtime.store.dead_letters import printable
from nirkh.runtime.store.lane import count_unsent_inputs
from nirkh_gateway import limits
from nirkh_gateway.api.access import answers
from nirkh_gateway.context import Context, Gateway


class RefusedRow(BaseModel):
    row: int = Field(description="Its place in the batch, from 0.")
    reason: str


class Receipt(BaseModel):
    accepted: int = Field(description="These rows are durable. Sending them again is harmless.")
    refused: list[RefusedRow]


RECEIPTS: dict[int | str, dict[str, Any]] = {
    200: {"description": "Every row is durable."},
    207: {"model": Receipt, "description": "Some rows were refused; the rest are durable."},
    422: {"model": Receipt, "description": "Every row was refused."},
    **answers(408, 413, 429),
}


def takes(schema: dict[str, Any]) -> dict[str, Any]:
    """Describe a body that the route reads itself, because one bad row must not fail the others."""
    return {"requestBody": {"required": True, "content": {"application/json": {"schema": schema}}}}


def rows_of(*models: str) -> dict[str, Any]:
    items = {"anyOf": [{"$ref": f"#/components/schemas/{model}"} for model in models]}
    return {"type": "array", "maxItems": limits.MOST_ROWS, "items": items}


async def json_body(request: Request) -> Any:
    try:
        # Fractions stay text, so that no amount passes through a float.
        return json.loads(await request.body(), parse_float=str, parse_constant=str)
    except (ValueError, RecursionError, ClientDisconnect) as error:
        malformed = error if isinstance(error, json.JSONDecodeError) else None
        cause = f"{malformed.msg} at line {malformed.lineno}" if malformed else "it cannot be read"
        raise HTTPException(400, f"The body is not JSON: {cause}") from None


def _store_keeps_up(gateway: Context) -> None:
    with reading(gateway.system.engine) as connection:
        if count_unsent_inputs(connection) > limits.MOST_UNSENT:
            raise HTTPException(503, "Earlier input is still waiting to be processed", {"Retry-After": "30"})


async def _batch(request: Request, _: Annotated[None, Depends(_store_keeps_up)]) -> AsyncIterator[Any]:
    state = request.app.state
    if state.batches >= limits.MOST_BATCHES_AT_ONCE:
        raise HTTPException(429, "Too many batches are in hand", {"Retry-After": "1"})
    state.batches += 1
    try:
        yield await json_body(request)
    finally:
        state.batches -= 1


Batch = Annotated[Any, Depends(_batch)]


def bounded(rows: object) -> list[Any]:
    if not isinstance(rows, list):
        raise HTTPException(400, "Send the rows as a JSON array")
    if len(rows) > limits.MOST_ROWS:
        raise HTTPException(413, f"A batch holds at most {limits.MOST_ROWS:,} rows")
    return rows


def submit_rows(gateway: Gateway, rows: list[Any], read: Callable[[Any], Input]) -> tuple[list[Input], dict[int, str]]:
    messages = []
    refused = {}
    for index, row in enumerate(rows):
        try:
            messages.append(read(row))
        except ValidationError as error:
            refused[index] = explain(error)
        except Refusal as refusal:
            refused[index] = str(refusal)
    gateway.system.submit(messages)
    gateway.submitted.set()
    return messages, refused


def receipt(response: Response, count: int, refused: Mapping[int, str]) -> Receipt:
    if refused:
        response.status_code = 422 if len(refused) == count else 207
    listed = [RefusedRow(row=index, reason=printable(reason)) for index, reason in sorted(refused.items())]
    return Receipt(accepted=count - len(refused), refused=listed)
