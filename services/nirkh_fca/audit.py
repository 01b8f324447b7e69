"""Find the fuel adjustments that a closed account has not been billed."""

from nirkh.runtime.messages import Closure
from nirkh.runtime.service import Work
from nirkh_fca.handler import Fca
from nirkh_fca.supplements import unbilled_after


def unbilled_months(work: Work, account: str, closure: Closure) -> list[str]:
    """For a closure that this service does not know of, and so will never bill by itself. Nothing is written."""
    service = Fca(work)
    return [
        notice.consumption_month for notice in unbilled_after(service.months_of(service.accounts[account]), closure)
    ]
