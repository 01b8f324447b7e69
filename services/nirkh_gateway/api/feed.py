"""Bill events over HTTP, for consumers without Kafka."""

from typing import Annotated, Any

from fastapi import APIRouter, Query
from pydantic import BaseModel, Field

from nirkh.runtime.store.database import reading
from nirkh_gateway.api.access import BANK, answers
from nirkh_gateway.context import Context

router = APIRouter(prefix="/v1", tags=["Events"], responses=answers())
_POSITION = "[0-9]{1,4}-[0-9]{1,18}"


class Event(BaseModel):
    """A CloudEvent in structured form, with the same id and data as on Kafka."""

    specversion: str
    id: str
    source: str
    type: str
    subject: str
    time: str
    datacontenttype: str = "application/json"
    data: dict[str, Any]


class Page(BaseModel):
    events: list[Event]
    next: str = Field(description="Pass it as `after`. Store it only once the events are handled.")


@router.get("/events", dependencies=[BANK])
def get_events(
    gateway: Context,
    after: Annotated[str, Query(pattern=f"^({_POSITION}(\\.{_POSITION})*)?$", description="Empty for the start.")] = "",
    limit: Annotated[int, Query(ge=1, le=1000)] = 100,
) -> Page:
    """The next events, each account's in order. An empty page means there are no more yet. Bank or operator."""
    positions = {int(partition): int(number) for partition, number in (p.split("-") for p in after.split(".") if p)}
    with reading(gateway.system.engine) as connection:
        events, reached = gateway.views.ledger.events_after(connection, positions, limit)
    return Page(events=[Event(**event) for event in events], next=".".join(f"{p}-{n}" for p, n in reached.items() if n))
