"""Accounts, input messages, bills, events, money, days and errors. It imports nothing else of Nirkh."""

__all__: list[str] = []
