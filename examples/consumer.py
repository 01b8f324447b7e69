"""Read Nirkh's events from Kafka, acting on each exactly once although it may be delivered again.

python examples/consumer.py 127.0.0.1:19092 nirkh.bills reminders.db
"""

import asyncio
import sqlite3
import sys

from aiokafka import AIOKafkaConsumer

import nirkh


def handle(database: sqlite3.Connection, event: nirkh.Event) -> None:
    # The id and the effect commit together, so a crash can neither lose the effect nor repeat it.
    with database:
        is_new = database.execute("INSERT OR IGNORE INTO seen VALUES (?)", [event.id]).rowcount
        if is_new and event.type == "nirkh.bill.issued.v1" and isinstance(bill := event.data, nirkh.Bill):
            reminder = [bill.id, str(bill.payable), bill.due_date.isoformat()]
            database.execute("INSERT INTO reminders VALUES (?, ?, ?)", reminder)


async def consume(brokers: str, topic: str, path: str) -> None:
    database = sqlite3.connect(path)
    database.execute("CREATE TABLE IF NOT EXISTS seen (id TEXT PRIMARY KEY)")
    database.execute("CREATE TABLE IF NOT EXISTS reminders (bill TEXT, payable TEXT, due_date TEXT)")
    options = {"group_id": f"{topic}.reminders", "enable_auto_commit": False, "auto_offset_reset": "earliest"}
    async with AIOKafkaConsumer(topic, bootstrap_servers=brokers, **options) as consumer:
        async for record in consumer:
            handle(database, nirkh.read_event(record.value, record.headers))
            await consumer.commit()


if __name__ == "__main__":
    asyncio.run(consume(*sys.argv[1:]))
