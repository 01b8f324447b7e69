"""The console's pages that only show: totals, search, an account, and the catalogue."""

from contextlib import suppress
from typing import Annotated

from fastapi import APIRouter, HTTPException, Query, Response
from sqlalchemy import select

from nirkh.catalogue.listing import in_force
from nirkh.model.errors import Refusal
from nirkh.model.fields import Day
from nirkh.runtime.holds import held_accounts
from nirkh.runtime.store.database import reading
from nirkh.runtime.store.dead_letters import printable
from nirkh_gateway.account_views import bills_of, links_to, usage_to_date
from nirkh_gateway.console.sessions import SignedIn
from nirkh_gateway.context import Context, as_identifier
from nirkh_gateway.pages import page
from nirkh_gateway.tables import meter_events
from nirkh_gateway.udil import EVENT_NAMES

router = APIRouter(prefix="/console", include_in_schema=False)
_MOST_FOUND = 50
_RECENT_EVENTS = 10


@router.get("")
def overview(session: SignedIn, gateway: Context, q: Annotated[str, Query(max_length=100)] = "") -> Response:
    words = printable(q.strip())
    with reading(gateway.system.engine) as connection:
        totals = gateway.views.ledger.totals(connection)
        found = gateway.views.rating.search(connection, words, _MOST_FOUND + 1)
    problems = gateway.operations.problems.page(gateway.system, limit=0)
    shown = {"found": found[:_MOST_FOUND], "more": len(found) > _MOST_FOUND, "words": words}
    return page(
        "overview", 200, session=session, totals=totals, clock=gateway.system.clock(), problems=problems, **shown
    )


@router.get("/account")
def account_page(session: SignedIn, gateway: Context, id: str = "") -> Response:
    account = as_identifier(id)
    with reading(gateway.system.engine) as connection:
        profile = gateway.views.rating.profile(connection, account) if account else None
        if account is None or profile is None:
            raise HTTPException(404, "There is no record of that account")
        bills = bills_of(gateway, connection, account, all_revisions=True)[::-1]
        holds = list(held_accounts(connection, gateway.system.services, account=account))
        recent = select(meter_events).where(meter_events.c.account == account).order_by(meter_events.c.at.desc())
        events = connection.execute(recent.limit(_RECENT_EVENTS)).all()
        usage = statement = None
        # A closed account has no open period, and a new one may not have reached the ledger.
        with suppress(Refusal):
            usage = usage_to_date(gateway, connection, account)
        with suppress(Refusal):
            statement = gateway.views.ledger.statement(connection, account)
    return page(
        "account",
        session=session,
        account=account,
        terms=profile.terms,
        bills=list(zip(bills, links_to(gateway, bills), strict=True)),
        latest={bill.id: bill.revision for bill in reversed(bills)},
        statement=statement,
        usage=usage,
        holds=holds,
        events=[(event, EVENT_NAMES.get(event.code, "")) for event in events],
    )


@router.get("/catalogue")
def catalogue_page(session: SignedIn, gateway: Context, on: Day | None = None) -> Response:
    catalogue = gateway.system.catalogue()
    day = on or gateway.today()
    shown = {"session": session, "version": catalogue.version, "day": day}
    try:
        return page("catalogue", 200, **shown, listings=in_force(catalogue, day), refusal=None)
    except Refusal as refusal:
        return page("catalogue", 200, **shown, listings=[], refusal=str(refusal))
