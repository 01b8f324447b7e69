"""From stored readings to the quantities of each billing period. Pure: the result depends on the readings, not on
the order in which they came."""

__all__: list[str] = []
