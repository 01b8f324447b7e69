"""The runner on Kafka, Faust, Redis and PostgreSQL, and its settings."""

__all__: list[str] = []
