"""What the fca service shows of itself: see `nirkh.runtime.views.Fuel`."""

from nirkh.billing.pricing import Priced
from nirkh.model.bills import Charges
from nirkh.runtime.messages import Inherited
from nirkh.runtime.service import Work
from nirkh.runtime.views import AccountTerms
from nirkh_fca.handler import Fca


def estimate(work: Work, account: str, priced: Priced, profile: AccountTerms) -> Charges:
    service = Fca(work)
    slot = service.accounts[account]
    # The history reaches this service only with the first bill.
    slot.state.inherited = Inherited(terms=profile.terms[0], history=list(profile.inherited))
    return service.completed(slot, priced, service.outstanding(slot.state, priced.period.bill_month)).charges
