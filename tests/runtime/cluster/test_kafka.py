"""What other producers and administrators may do to the topics."""

import asyncio
from contextlib import closing

import pytest
from aiokafka import AIOKafkaProducer

from nirkh.model.errors import Refusal
from nirkh.runtime.cluster import topics
from nirkh.runtime.cluster.broker import Broker
from nirkh.runtime.cluster.settings import Settings
from tests.office import ID
from tests.runtime.cluster.lanes import delete_topic, make_topic, paid
from tests.runtime.cluster.running import eventually, produce, workers


def in_a_transaction(env, messages, meanwhile, *, topic="inputs", commit):
    async def write():
        async with AIOKafkaProducer(bootstrap_servers=env["NIRKH_KAFKA"], transactional_id="bank") as producer:
            await producer.begin_transaction()
            for message in messages:
                await producer.send_and_wait(f"{env['NIRKH_PREFIX']}.{topic}", message.to_json(), ID.encode())
            await asyncio.to_thread(meanwhile)
            await (producer.commit_transaction() if commit else producer.abort_transaction())

    asyncio.run(write())


def test_a_worker_takes_every_compression_and_no_aborted_payment(lanes, tmp_path):
    with workers(lanes.env, tmp_path, ["rating"]) as running:
        in_a_transaction(lanes.env, [paid(8), paid(9)], lambda: None, commit=False)
        for number, codec in enumerate(["gzip", "lz4", "snappy", "zstd"], 1):
            # A batch is sent as it is unless compressing makes it smaller.
            produce(lanes.env, [(ID, paid(number).to_json() + b" " * 2000)], compression_type=codec)
        eventually(lambda: lanes.lane("rating").last_offset == 7)
        assert running["rating"].stop() == 0
    lanes.work("fca", "surcharge")
    assert lanes.payments() == [1, 2, 3, 4]


def test_an_open_transaction_is_waited_for_and_its_end_is_no_backlog(lanes):
    def meanwhile():
        lanes.send(paid(2))
        lanes.work()
        assert (lanes.payments(), lanes.cluster.losses(), lanes.cluster.backlog()) == ([], [], 1)

    in_a_transaction(lanes.env, [paid(1)], meanwhile, commit=True)
    in_a_transaction(lanes.env, [paid(9)], lambda: None, commit=False)
    eventually(lambda: lanes.broker.end_offsets("inputs", [0])[0] == 6)
    lanes.work()
    assert (lanes.payments(), lanes.lane("rating").last_offset, lanes.cluster.backlog()) == ([1, 2], 5, 0)
    lanes.send(paid(3))
    lanes.work()
    assert lanes.payments() == [1, 2, 3]


@pytest.mark.parametrize(
    ("config", "replication", "fault"),
    [
        ({}, 1, "bills has max.message.bytes=1048588; set it to 16777216"),
        (topics.CONFIG | {"cleanup.policy": "compact"}, 1, "bills has cleanup.policy=compact"),
        (topics.CONFIG, 3, "bills has 1 of the 3 copies"),
    ],
)
def test_setup_refuses_an_unfit_topic_and_a_worker_warns(lanes, caplog, config, replication, fault):
    delete_topic(lanes.env, "bills")
    make_topic(lanes.env, "bills", config)
    with closing(Broker(Settings(replication=replication))) as broker:
        with pytest.raises(Refusal, match=fault):
            broker.ensure_topics(1, create=True)
        broker.ensure_topics(1, create=False)
    assert fault in caplog.text


def test_setup_warns_of_a_topic_that_does_not_keep_its_messages(lanes, nirkh):
    delete_topic(lanes.env, "bills")
    make_topic(lanes.env, "bills", {"max.message.bytes": str(topics.LARGEST_MESSAGE)})
    assert "bills has retention.ms=604800000" in nirkh("setup", env=lanes.env).stderr


def test_a_session_is_no_shorter_than_the_brokers_allow(lanes):
    # These brokers allow 2 s.
    for asked, given in {1: 2, 4: 4}.items():
        with closing(Broker(Settings().model_copy(update={"session_seconds": asked}))) as broker:
            assert broker.session_seconds() == given
