"""What the routes and the console both show of an account."""

from sqlalchemy import Connection

from nirkh.model.bills import Bill
from nirkh.runtime.views import UsageSoFar
from nirkh_gateway.context import Gateway


def usage_to_date(gateway: Gateway, connection: Connection, account: str) -> UsageSoFar:
    work = gateway.looking_at(connection, account)
    usage, priced = gateway.views.rating.usage_to_date(work, account)
    if priced and (profile := gateway.views.rating.profile(connection, account)):
        return usage.model_copy(update={"estimate": gateway.views.fuel.estimate(work, account, priced, profile)})
    return usage


def number_in_link(bill: Bill) -> int:
    """A link names a revision. A supplementary bill has only one, so its own number stands there, negated."""
    return -bill.supplement if bill.supplement else bill.revision


def links_to(gateway: Gateway, bills: list[Bill]) -> list[str]:
    return gateway.signatures.links_to([bill.model_copy(update={"revision": number_in_link(bill)}) for bill in bills])


def bills_of(gateway: Gateway, connection: Connection, account: str, *, all_revisions: bool) -> list[Bill]:
    documents = gateway.views.ledger.bill_documents(connection, account=account, all_revisions=all_revisions)
    return [Bill.model_validate_json(document) for document in documents]
