"""How the data in this folder was written. Only release 5606446 can write it, so run this in a checkout of that:

    PYTHONPATH=. .venv/bin/python PATH/TO/make.py

It plays the same accounts into an embedded folder and into a real cluster, and stops each with messages at every stage.

    embedded.db.gz   the SQLite database
    cluster.sql.gz   pg_dump of the PostgreSQL database
    topics.json.gz   every record of the cluster's four topics
    then.json.gz     the bills and statements as that release printed them, by system
"""

import asyncio
import gzip
import json
import os
import subprocess
import tempfile
from contextlib import ExitStack, closing
from datetime import date
from pathlib import Path

from aiokafka import AIOKafkaConsumer, TopicPartition
from nirkh.bills import Bill
from nirkh.inputs import Register, ReversePayment
from nirkh.runtime.lane import TOPICS, count_unsent, lanes_of
from nirkh_cli.wiring import open_cluster, open_embedded

from deploy.local import Kafka, Postgres, Redis
from nirkh.runtime import spool, store
from nirkh_surcharge import queries
from tests.office import account, days_of, history, monthly, payment, register
from tests.runtime.cluster.running import eventually, workers

HERE = Path(__file__).parent
PARTITIONS = 2
SINCE = "2026-03-10"
SOLAR = {"tariff": "A-1(b)", "phase": 3, "sanctioned_load_kw": 7}
SHOPS = ("surcharge-levied", "surcharge-reversed")
# Each is read on its own day of August, and its reading and payment get as far as its name says.
ON_THE_WAY = {"at-adjusted": 13, "at-rated": 14, "at-inputs": 15, "in-outbox": 16, "in-spool": 20}


def home(name, *readings, since=SINCE, **terms):
    return [
        account(since, account=name, **({"sanctioned_load_kw": 3} | terms)),
        *monthly(since, *readings, account=name),
    ]


def solar_reading(name, read_at, peak, off_peak, exported):
    imports = {"register_peak_kwh": peak, "register_off_peak_kwh": off_peak}
    exports = {"register_export_peak_kwh": 0, "register_export_off_peak_kwh": exported}
    return Register(account=name, read_at=read_at, **imports, **exports)


def healthy():
    for name in ("paid-in-full", "part-paid", "unpaid", "corrected-in-flight"):
        yield from home(name, 1000, 1250, 1520, 1830, 2150, 2440)
    yield from home("half-hourly", since="2026-06-10")
    yield from days_of("2026-06-10", 64, wh=150, account="half-hourly")
    for name, day in ON_THE_WAY.items():
        yield from home(name, 500, 720, since=f"2026-06-{day}")


def touched_by_faults():
    # Its load is raised in April. In May its opening row is corrected with an `until`, which is ignored.
    yield from home("closure-ignored", 1000, 1300, 1600)
    yield from home("closure-ignored", sanctioned_load_kw=4, effective_from="2026-04-10")
    # Without supply from 10 April to 10 July, and billed for it.
    yield from home("gap-billed", 1000, 1300, until="2026-04-10")
    yield from home("gap-billed", effective_from="2026-07-10")
    yield from monthly("2026-07-10", 1300, 1600, account="gap-billed")
    # It exports nearly all it imports and is then unread, so its estimates have negative off-peak units.
    yield from home("solar-estimate", export_scheme="net_metering", **SOLAR)
    yield history("2026-03", *[500] * 10, account="solar-estimate")
    yield solar_reading("solar-estimate", SINCE, 1000, 3000, 2000)
    yield solar_reading("solar-estimate", "2026-04-10", 1150, 3350, 2495)
    # An early closing reading splits its first cycle, whose parts each get a month's slabs, fixed charge and rent.
    yield from home("split-cycle", 1000, 1430, 1700, 2000, 2300, 2600, meter_rent=25)
    yield register("2026-03-25", 1215, account="split-cycle", closing=True)
    # Closed before the fuel adjustments of its two months were billed.
    yield from home("closed-without-fuel", 1000, 1400, 1800, until="2026-05-10")
    # Closed with surplus units in the bank, which are not paid for.
    pesco = SOLAR | {"disco": "PESCO"}
    yield from home("bank-lost", export_scheme="net_metering", **pesco)
    yield from home("bank-lost", export_scheme="net_billing", effective_from="2026-05-10", until="2026-06-10", **pesco)
    for month, exported in enumerate((0, 1000, 2000, 2000)):
        yield solar_reading("bank-lost", f"2026-0{month + 3}-10", 50 * month, 200 * month, exported)
    # A late reading carries 180 units forward, and the estimated final bill drops them.
    yield from home("carried-dropped", 1000, until="2026-04-21", sanctioned_load_kw=4)
    yield register("2026-04-19", 1800, account="carried-dropped")
    # Each pays April and May in time. A missed reading then moves the day between them, so May is issued again.
    for name in SHOPS:
        yield from home(name, 1000, tariff="A-2(a)", sanctioned_load_kw=4)
        yield register("2026-04-12", 1500, account=name)
        yield from monthly("2026-05-10", 2100, 2400, 2700, 3000, account=name)
    # April's cheque bounces and is made good. That is counted towards the unpaid May too, which escapes its surcharge.
    yield from home("bounce-covers-next", 1000, 1400, 1700, 2000, 2300, 2600)


class Story:
    """`carry(count)` has the first so many services take all that waits for them."""

    def __init__(self, system, carry):
        self.system = system
        self.carry = carry

    def play(self, until, *messages, services=3):
        with self.system.engine.begin() as connection:
            spool.add(connection, messages)
        list(spool.play(self.system.engine, date.fromisoformat(until)))
        self.carry(services)

    def send(self, *messages):
        self.system.submit(messages)
        self.carry(3)

    def bills(self, **which):
        with store.reading(self.system.engine) as connection:
            return list(queries.bill_documents(connection, **which))

    def pay(self, on, *names):
        """Each pays its latest bill in full, and the account `part-paid` half of it."""
        for name in (*names, "paid-in-full", "part-paid"):
            payable = Bill.model_validate_json(self.bills(account=name)[-1]).payable
            yield payment(on, payable // 2 if name == "part-paid" else payable, on, account=name)

    def tell(self):
        self.play("2026-04-15", *healthy(), *touched_by_faults())
        cheque, *others = self.pay("2026-04-16", "bounce-covers-next", *SHOPS)
        self.play("2026-05-02", cheque, *others)
        self.send(*home("closure-ignored", until="2026-05-10", version=2))
        self.play("2026-05-12")
        why = {"by": "Cash office", "why": "Returned unpaid"}
        self.send(ReversePayment(account=cheque.account, command_id="1", payment_id=cheque.payment_id, **why))
        self.play("2026-05-15", payment("2026-05-14", cheque.amount, "cash", account=cheque.account))
        self.play("2026-06-12", *self.pay("2026-05-16", *SHOPS))
        # Before June falls due, the reissued May bears a surcharge. After that, June's own is reversed.
        self.send(register("2026-04-10", 1470, account="surcharge-levied"))
        self.play("2026-07-01", *self.pay("2026-06-16"))
        self.send(register("2026-04-10", 1470, account="surcharge-reversed"))
        self.play("2026-07-15")
        self.play("2026-08-12", *self.pay("2026-07-16"))
        self.leave_messages_on_the_way()

    def leave_messages_on_the_way(self):
        def read_and_paid(name):
            day = f"2026-08-{ON_THE_WAY[name]}"
            return register(day, 950, account=name), payment(day, 1000, account=name)

        self.play("2026-08-13", *read_and_paid("at-adjusted"), services=2)
        self.system.submit([register("2026-08-10", 2450, account="corrected-in-flight", version=2)])
        self.play("2026-08-14", *read_and_paid("at-rated"), services=1)
        self.play("2026-08-15", *read_and_paid("at-inputs"), *read_and_paid("in-spool"), services=0)
        self.system.submit(read_and_paid("in-outbox"))

    def printed(self):
        bills = [json.loads(text) for text in self.bills(all_revisions=True)]
        with store.reading(self.system.engine) as connection:
            statements = {bill["account"]: queries.statement(connection, bill["account"]) for bill in bills}
        return {"bills": bills, "statements": {name: json.loads(each.to_json()) for name, each in statements.items()}}


def keep(name, content):
    (HERE / f"{name}.gz").write_bytes(gzip.compress(content, mtime=0))


def embedded(folder):
    def carry(count):
        for stage in system._stages[:count]:
            list(stage.commits(patient=True))

    with closing(open_embedded(folder, create=True)) as system:
        story = Story(system, carry)
        story.tell()
        printed = story.printed()
    keep("embedded.db", (folder / store.DATABASE_FILE).read_bytes())
    return printed


def cluster(folder):
    def caught_up(service):
        ends = system.broker.end_offsets(service.reads, range(PARTITIONS))
        with store.reading(system.engine) as connection:
            lanes = lanes_of(connection, service.name)
            unsent = count_unsent(connection, service.writes)
        return not unsent and all(lane.last_offset + 1 == ends[lane.partition] and not lane.sweeping for lane in lanes)

    def carry(count):
        for service in system.services[count:]:
            running[service.name].stop()
        list(system.push())
        for service in system.services[:count]:
            eventually(lambda service=service: caught_up(service))

    with ExitStack() as stack:
        kafka, redis, postgres = (
            stack.enter_context(kind(folder / kind.__name__)) for kind in (Kafka, Redis, Postgres)
        )
        env = {
            "NIRKH_KAFKA": kafka.address,
            "NIRKH_REDIS_URL": redis.url,
            "NIRKH_DATABASE_URL": postgres.create_database("nirkh"),
            "NIRKH_PREFIX": "nirkh",
            "NIRKH_PARTITIONS": str(PARTITIONS),
        }
        os.environ.update(env)
        running = stack.enter_context(workers(env, folder))
        system = stack.enter_context(closing(open_cluster()))
        story = Story(system, carry)
        story.tell()
        dump = [Postgres.program("pg_dump"), "--no-owner", env["NIRKH_DATABASE_URL"]]
        keep("cluster.sql", subprocess.check_output(dump))
        keep("topics.json", json.dumps({topic: asyncio.run(records(kafka, topic)) for topic in TOPICS}).encode())
        return story.printed()


async def records(kafka, topic):
    """As [key, value, partition, headers], each partition's in the order of their offsets."""
    parts = [TopicPartition(f"nirkh.{topic}", number) for number in range(PARTITIONS)]
    async with AIOKafkaConsumer(bootstrap_servers=kafka.address, auto_offset_reset="earliest") as consumer:
        consumer.assign(parts)
        found = [await consumer.getone() for _ in range(sum((await consumer.end_offsets(parts)).values()))]
    return [
        [each.key and each.key.decode(), each.value.decode(), each.partition, {k: v.decode() for k, v in each.headers}]
        for each in found
    ]


if __name__ == "__main__":
    assert store.SCHEMA_VERSION == "0001", "run this with the Python of release 5606446"
    with tempfile.TemporaryDirectory() as name:
        then = {"embedded": embedded(Path(name, "data")), "cluster": cluster(Path(name))}
    keep("then.json", json.dumps(then).encode())
