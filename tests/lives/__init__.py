"""Whole lives of accounts, held against a model. `household`, `units` and `money` import nothing of Nirkh."""
