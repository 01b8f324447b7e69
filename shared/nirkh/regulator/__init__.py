"""A tariff office's calculations: pure functions that return a `Working`. It may import billing and what is below."""

__all__: list[str] = []
