"""What an account owes: payments allocated to debts, oldest first, and the late surcharge that follows.

It does no I/O and reads no clock. It may import `nirkh.billing` and what that imports.
"""

from nirkh.receivables.allocation import allocate
from nirkh.receivables.items import Allocation, Debt, Demand, DemandStatus, LedgerTime, PlainCharge, Remittance

__all__ = ["Allocation", "Debt", "Demand", "DemandStatus", "LedgerTime", "PlainCharge", "Remittance", "allocate"]
