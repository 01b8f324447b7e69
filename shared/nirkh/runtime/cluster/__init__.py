"""The runner on Kafka, Faust, Redis and PostgreSQL, and its settings. It may import the rest of the runtime."""

__all__: list[str] = []
