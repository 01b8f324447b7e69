"""An account's billed months, on whose units the fuel adjustments fall."""

from collections.abc import Collection
from dataclasses import dataclass
from datetime import date

from nirkh.billing.completion import Carried
from nirkh.billing.fuel import BilledMonth, Carrier, rebuilt_month
from nirkh.billing.pricing import Priced
from nirkh.catalogue.lookup import Catalogue
from nirkh.model.days import add_months
from nirkh.runtime.store.document_cache import DocumentCache
from nirkh_fca.state import FcaState, StoredMonth


@dataclass(frozen=True, slots=True)
class BilledMonths:
    account: str
    state: FcaState
    stored: DocumentCache[StoredMonth]
    catalogue: Catalogue

    def periods_in(self, month: str) -> list[StoredMonth]:
        return list(self.stored.between(self.account, month, add_months(month, 1)).values())

    def carried(self, notice_ids: Collection[str], carrier: Priced | Carrier) -> Carried:
        """Each of these notifications, with each bill of its consumption month."""
        notices = [notice for notice in self.catalogue.document.fuel_adjustments if notice.id in notice_ids]
        return [(notice, billed) for notice in notices for billed in self.billed_in(notice.consumption_month, carrier)]

    def billed_in(self, month: str, carrier: Priced | Carrier) -> list[BilledMonth]:
        """Our own bills for the month, or else the previous system's, rebuilt from the history."""
        own: list[StoredMonth] = []
        for period in self.periods_in(month):
            own = [each for each in own if each.start < (period.cycle_start or date.max)] + [period]
        inherited = self.state.inherited
        if own or inherited is None:
            return [period.billed for period in own]
        rebuilt = rebuilt_month(
            month, history=inherited.history, terms=inherited.terms, carrier=carrier, catalogue=self.catalogue
        )
        return [rebuilt] if rebuilt else []
