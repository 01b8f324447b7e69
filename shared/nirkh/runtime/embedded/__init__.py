"""The runner on SQLite, with the outbox as its transport. It knows nothing of Kafka."""

__all__: list[str] = []
