"""`nirkh`, with the mistake that the fault run exists to catch: a worker acknowledges before it commits.

The acknowledgement that counts is the lane's stored position. Acknowledging early only to Kafka would lose nothing.
"""

from collections.abc import Iterator, Sequence
from dataclasses import replace
from unittest.mock import patch

from sqlalchemy import Connection

from nirkh.runtime.service import Tally
from nirkh.runtime.stage import Behind, Stage
from nirkh.runtime.store.lane import Delivery, Lane
from nirkh_cli.main import main

_process, _locked = Stage.process, Lane.locked


def _acknowledge_then_process(
    stage: Stage, partition: int, deliveries: Sequence[Delivery], *, after: int = -1
) -> Iterator[Tally]:
    with stage.engine.begin() as connection:
        before = _locked(connection, stage.service.name, partition)
        if before.last_offset < after:
            raise Behind
        last_offset = max([before.last_offset, *(delivery.offset for delivery in deliveries)])
        last_read = max([before.last_read, *(delivery.number or 0 for delivery in deliveries)])
        early = replace(before, last_offset=last_offset, last_read=last_read)
        if before.anchor_offset is not None and last_offset > before.last_offset:
            early = replace(early, anchor_offset=last_offset, anchor_digest=deliveries[-1].digest())
        early.save(connection)

    def as_before(connection: Connection, service: str, partition: int) -> Lane:
        lane = _locked(connection, service, partition)
        return replace(lane, last_offset=before.last_offset, last_read=before.last_read)

    # The work is still done, so nothing is lost unless a fault comes between the two commits.
    commits = _process(stage, partition, deliveries, after=after)
    with patch.object(Lane, "locked", as_before):
        first = next(commits)
    yield first
    yield from commits


if __name__ == "__main__":
    with patch.object(Stage, "process", _acknowledge_then_process):
        main()
