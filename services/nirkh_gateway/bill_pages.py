"""A bill as a page and as a PDF, for whoever holds its signed link."""

from fastapi import APIRouter, HTTPException, Response
from fastapi.responses import HTMLResponse

from nirkh.metering.timeline import Timeline
from nirkh.model.days import DAY
from nirkh.printing import Sheet, render_html, render_pdf
from nirkh.runtime.store.database import reading
from nirkh_gateway.account_views import bills_of, number_in_link
from nirkh_gateway.context import Context, Gateway
from nirkh_gateway.onebill.holders import number_to_print

router = APIRouter(prefix="/bills", include_in_schema=False)


@router.get("/{token}")
def bill_page(token: str, gateway: Context) -> HTMLResponse:
    return HTMLResponse(render_html(_sheet(gateway, token), pdf_url=f"/bills/{token}/pdf"))


@router.get("/{token}/pdf")
def bill_pdf(token: str, gateway: Context) -> Response:
    sheet = _sheet(gateway, token)
    named = {"Content-Disposition": f'inline; filename="bill-{sheet.bill.bill_month}.pdf"'}
    return Response(render_pdf(sheet), media_type="application/pdf", headers=named)


def _sheet(gateway: Gateway, token: str) -> Sheet:
    missing = HTTPException(404, "This link opens no bill; ask your electricity company for a new one")
    if (named := gateway.signatures.bill_named(token)) is None:
        raise missing
    account, start, number = named
    with reading(gateway.system.engine) as connection:
        issued = bills_of(gateway, connection, account, all_revisions=True)
        profile = gateway.views.rating.profile(connection, account)
        consumer_number = number_to_print(account, gateway.today(connection), gateway.views.rating, connection)
    bill = next((each for each in issued if (each.period_start, number_in_link(each)) == (start, number)), None)
    if bill is None or profile is None:
        raise missing
    latest = {each.id: each for each in issued}
    units: dict[str, int] = {}
    for each in (latest | {bill.id: bill}).values():
        if each.period_start <= start and not (each.cancelled or each.supplement):
            units[each.bill_month] = units.get(each.bill_month, 0) + int(each.kwh)
    months = {past.month: past.kwh for past in profile.inherited if past.month < bill.bill_month} | units
    terms = Timeline(profile.terms).on(bill.period_end - DAY)
    return Sheet(
        bill=bill,
        name=terms.name,
        consumer_number=consumer_number,
        meter=terms.meter,
        sanctioned_load_kw=terms.sanctioned_load_kw,
        history=sorted(months.items()),
        superseded=latest[bill.id].revision > bill.revision,
    )
