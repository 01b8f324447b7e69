"""An account's usage, bills and statement out."""

from fastapi import APIRouter, HTTPException
from pydantic import Field

from nirkh.model.bills import Bill
from nirkh.runtime.store.database import reading
from nirkh.runtime.views import Statement, UsageSoFar
from nirkh_gateway.account_views import bills_of, links_to, usage_to_date
from nirkh_gateway.api.access import BANK, METER, answers
from nirkh_gateway.context import AccountId, Context

router = APIRouter(prefix="/v1/accounts/{account:path}", tags=["Accounts"], responses=answers(404))


class LinkedBill(Bill):
    link: str = Field(description="The signed path of its web page; add /pdf for the PDF. It needs no key.")


@router.get("/usage", dependencies=[METER], response_model_exclude_none=True)
def get_usage(account: AccountId, gateway: Context) -> UsageSoFar:
    """Units and the estimated bill so far this period, with a warning as a home nears its limit. Meter or operator."""
    with reading(gateway.system.engine) as connection:
        return usage_to_date(gateway, connection, account)


@router.get("/bills", dependencies=[BANK], response_model_exclude_none=True)
def get_bills(account: AccountId, gateway: Context, all_revisions: bool = False) -> list[LinkedBill]:
    """The latest revision of each bill, oldest first. Needs a bank or operator key."""
    with reading(gateway.system.engine) as connection:
        if not gateway.views.rating.listings(connection, "account", [account]):
            raise HTTPException(404, f"There is no account {account}")
        bills = bills_of(gateway, connection, account, all_revisions=all_revisions)
    links = links_to(gateway, bills)
    return [LinkedBill(**dict(bill), link=link) for bill, link in zip(bills, links, strict=True)]


@router.get("/statement", dependencies=[BANK], response_model_exclude_none=True)
def get_statement(account: AccountId, gateway: Context) -> Statement:
    """The ledger's entries and balance. Needs a bank or operator key."""
    with reading(gateway.system.engine) as connection:
        return gateway.views.ledger.statement(connection, account)
