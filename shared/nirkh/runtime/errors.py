"""Failures of the transport. Neither is a message's fault, so nothing is set aside."""


class KafkaUnavailable(Exception):
    """Kafka did not do what was asked. Whatever was to be sent is still in the outbox."""


class BrokenLane(Exception):
    """Messages are missing from a lane. Going on would lose money, so the lane waits for `nirkh recover`."""
