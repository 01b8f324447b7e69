"""Go on from the database after Kafka's topics have been lost."""

from itertools import pairwise

from sqlalchemy import Connection

from nirkh.errors import Refusal
from nirkh.inputs import Rework
from nirkh.runtime import intake
from nirkh.runtime.cluster import Cluster
from nirkh.runtime.lane import INTAKE, TOPICS, Lane, unsent
from nirkh_gateway import receipts
from nirkh_rating.archive import account_pages
from nirkh_rating.views import listings
from nirkh_surcharge.audit import unapplied


def restart_lanes(cluster: Cluster) -> None:
    cluster.broker.ensure_topics(cluster.partitions, create=True)
    if any(any(cluster.broker.end_offsets(topic, range(cluster.partitions)).values()) for topic in TOPICS):
        raise Refusal(
            "The topics hold messages. Stop the workers and gateways, delete all four topics, and run this again"
        )
    with cluster.engine.begin() as connection:
        clock = intake.read_clock(connection, lock=True)
        for partition in range(cluster.partitions):
            lanes = [Lane.locked(connection, name, partition) for name in (INTAKE, *(s.name for s in cluster.services))]
            for topic, (writer, reader) in zip(TOPICS, pairwise(lanes), strict=False):
                # What was sent but not read is gone. Reading goes on from what the outbox still holds.
                waiting = unsent(connection, topic, partition, 1)
                reader.last_read = max(reader.last_read, waiting[0].number - 1 if waiting else writer.last_written)
                reader.last_offset, reader.catalogue = -1, clock.catalogue
                reader.save(connection)
        _make_good(connection, cluster.partitions)
        intake.tick_again(connection)
    list(cluster.push())


def _make_good(connection: Connection, partitions: int) -> None:
    """Bills that were on their way are made again, and banks' payments sent again."""
    for accounts in account_pages(connection):
        received = receipts.of_accounts(connection, accounts)
        opened = {listing.account for listing in listings(connection, "account", accounts)}
        intake.submit(connection, map(Rework.of, sorted(opened)), partitions)
        intake.submit(connection, [received[key] for key in unapplied(connection, list(received))], partitions)
