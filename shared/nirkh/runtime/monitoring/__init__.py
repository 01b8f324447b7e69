"""Metrics, health checks and logs. It serves both runners, and imports neither."""

__all__: list[str] = []
