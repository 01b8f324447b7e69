"""Held accounts and set-aside input, and the forms that act on them."""

from collections.abc import Callable
from typing import Annotated

from fastapi import APIRouter, Form, HTTPException, Query, Response
from fastapi.responses import RedirectResponse
from sqlalchemy import Connection

from nirkh.model.errors import Refusal
from nirkh.model.inputs import Rework
from nirkh.runtime import intake
from nirkh.runtime.holds import count_held, held_accounts
from nirkh.runtime.retry import retry
from nirkh.runtime.store import dead_letters
from nirkh.runtime.store.database import reading
from nirkh_gateway.console.sessions import Posting, SignedIn
from nirkh_gateway.context import Context, Gateway, as_identifier
from nirkh_gateway.pages import page

router = APIRouter(prefix="/console/problems", include_in_schema=False)
_A_PAGE = 50
_DONE = {"retried": "Submitted again. If it is refused again, it comes back to this list.", "dismissed": "Dismissed."}
Field = Annotated[str, Form()]


@router.get("")
def problems(
    session: SignedIn, gateway: Context, start: Annotated[int, Query(ge=0, le=10**9)] = 0, done: str = ""
) -> Response:
    services = gateway.system.services
    with reading(gateway.system.engine) as connection:
        counts = {"held_count": count_held(connection, *services), "aside_count": dead_letters.count(connection)}
        held = list(held_accounts(connection, services, limit=_A_PAGE, offset=start))
        set_aside = list(dead_letters.listed(connection, limit=_A_PAGE, offset=start))
    later = start + _A_PAGE if start + _A_PAGE < max(counts.values()) else None
    return page(
        "problems", session=session, held=held, set_aside=set_aside, later=later, done=_DONE.get(done), **counts
    )


@router.post("/retry")
def retry_one(_: Posting, gateway: Context, id: Field, field: Field = "", value: Field = "") -> Response:
    changes = {field.strip(): value} if field.strip() else {}
    return _act(gateway, "retried", lambda connection: retry(connection, id, changes, gateway.read_row))


@router.post("/rework")
def rework(_: Posting, gateway: Context, account: Field) -> Response:
    if (checked := as_identifier(account)) is None:
        raise HTTPException(400, "That cannot be an account's id")
    message = Rework.of(checked)
    return _act(gateway, "retried", lambda connection: intake.submit(connection, [message], gateway.system.partitions))


@router.post("/dismiss")
def dismiss(session: Posting, gateway: Context, id: Field, why: Field) -> Response:
    return _act(
        gateway, "dismissed", lambda connection: dead_letters.dismiss(connection, [id], f"{session.name}: {why}")
    )


def _act(gateway: Gateway, done: str, act: Callable[[Connection], None]) -> Response:
    try:
        with gateway.system.engine.begin() as connection:
            act(connection)
    except Refusal as refusal:
        raise HTTPException(400, str(refusal)) from None
    with gateway.system.engine.begin() as connection:
        intake.tick_again(connection)
    gateway.submitted.set()
    return RedirectResponse(f"/console/problems?done={done}", 303)
