"""The fca service's tables."""

from nirkh.runtime.store.tables import accounts_table, documents_table

accounts = accounts_table("fca_accounts")
months = documents_table("fca_months")
