"""What Nirkh needs of its Kafka topics."""

from collections.abc import Iterator, Mapping

# Reworking years of one account's bills makes one large message.
LARGEST_MESSAGE = 16 * 2**20
CONFIG = {
    "cleanup.policy": "delete",
    "max.message.bytes": str(LARGEST_MESSAGE),
    "retention.bytes": "-1",
    "retention.ms": "-1",
}


def faults(config: Mapping[str, str], *, copies: int, replication: int) -> Iterator[str]:
    """What would lose messages or block a lane. A setting that could not be read is left out of `config`."""
    if "compact" in config.get("cleanup.policy", ""):
        yield f"has cleanup.policy={config['cleanup.policy']}, which keeps one message an account; set it to delete"
    if int(config.get("max.message.bytes", LARGEST_MESSAGE)) < LARGEST_MESSAGE:
        yield f"has max.message.bytes={config['max.message.bytes']}; set it to {LARGEST_MESSAGE}"
    if copies < replication:
        yield f"has {copies} of the {replication} copies that NIRKH_REPLICATION asks for; reassign its partitions"


def doubts(config: Mapping[str, str]) -> Iterator[str]:
    """What an administrator may have chosen on purpose."""
    if not config:
        yield "has settings that Nirkh may not read; allow it DescribeConfigs"
    for name in ("retention.ms", "retention.bytes"):
        if int(config.get(name, -1)) >= 0:
            yield f"has {name}={config[name]}, so an older backup cannot catch up; -1 keeps every message"
