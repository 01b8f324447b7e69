"""The database: its tables, bulk reads and writes, and migrations. It may import the model and the catalogue."""

__all__: list[str] = []
