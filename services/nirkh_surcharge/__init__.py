"""The surcharge service. It owns the ledger: it issues bills, applies payments, and levies and reverses late surcharge.

It may import `nirkh` and no other service.
"""
