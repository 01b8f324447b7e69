"""Held accounts and set-aside input, the forms that act on them, and the audit."""

from typing import Annotated

from fastapi import APIRouter, Form, HTTPException, Query, Response
from fastapi.responses import RedirectResponse

from nirkh.model.errors import Refusal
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
    found = gateway.operations.problems.page(gateway.system, limit=_A_PAGE, offset=start)
    later = start + _A_PAGE if start + _A_PAGE < max(found.held_count, found.set_aside_count) else None
    return page("problems", session=session, later=later, done=_DONE.get(done), **found._asdict())


@router.post("/retry")
def retry_one(_: Posting, gateway: Context, id: Field, field: Field = "", value: Field = "") -> Response:
    changes = {field.strip(): value} if field.strip() else {}
    return _retry(gateway, ids=[id], changes=changes, accounts=[])


@router.post("/rework")
def rework(_: Posting, gateway: Context, account: Field) -> Response:
    if (checked := as_identifier(account)) is None:
        raise HTTPException(400, "That cannot be an account's id")
    return _retry(gateway, ids=[], changes={}, accounts=[checked])


@router.post("/dismiss")
def dismiss(session: Posting, gateway: Context, id: Field, why: Field) -> Response:
    try:
        gateway.operations.problems.dismiss(gateway.system, [id], f"{session.name}: {why}")
    except Refusal as refusal:
        raise HTTPException(400, str(refusal)) from None
    return RedirectResponse("/console/problems?done=dismissed", 303)


@router.post("/audit")
def audit(session: Posting, gateway: Context) -> Response:
    """It changes nothing, but reads all the books, so only a form starts it and no link does."""
    report = gateway.operations.audit(gateway.system)
    return page("audit", session=session, report=report, figures=gateway.operations.audit_figures(report))


def _retry(gateway: Gateway, *, ids: list[str], changes: dict[str, str], accounts: list[str]) -> Response:
    retried = gateway.operations.problems.retry(gateway.system, ids, changes, accounts, gateway.read_row)
    gateway.submitted.set()
    if retried.refusals:
        raise HTTPException(400, retried.refusals[0])
    return RedirectResponse("/console/problems?done=retried", 303)
