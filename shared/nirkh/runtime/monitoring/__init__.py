"""Metrics, health checks and logs, for either runner."""

__all__: list[str] = []
