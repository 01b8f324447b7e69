"""What runs a service: the store, the outbox, the embedded and cluster runners, the tariff cache and metrics.

It knows services only as `Service`, and imports none of them.
"""
