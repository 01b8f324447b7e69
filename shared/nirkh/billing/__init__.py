"""The billing rules: pure functions of quantities, terms and the catalogue. No I/O and no clock."""

__all__: list[str] = []
