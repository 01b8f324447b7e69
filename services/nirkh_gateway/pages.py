"""Render the console's pages. Everything put into one is escaped."""

from decimal import Decimal
from urllib.parse import quote

from fastapi.responses import HTMLResponse
from jinja2 import Environment, PackageLoader, StrictUndefined

_pages = Environment(
    loader=PackageLoader("nirkh_gateway"), autoescape=True, undefined=StrictUndefined, trim_blocks=True
)


def _rupees(amount: Decimal) -> str:
    return f"{amount:,.2f}"


def account_url(account: str) -> str:
    return f"/console/account?id={quote(account, safe='')}"


_pages.filters.update(rupees=_rupees, account_url=account_url)


def page(name: str, status: int = 200, /, **values: object) -> HTMLResponse:
    return HTMLResponse(_pages.get_template(f"{name}.html").render({"session": None} | values), status)
