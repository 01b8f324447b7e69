from contextlib import nullcontext
from functools import partial

import pytest
from sqlalchemy import MetaData, select, text

from nirkh.runtime.store.database import migrate, postgres_engine, sqlite_engine
from tests.formats.stored import VERSIONS, opens_whole_and_goes_on, unpack
from tests.runtime.cluster.running import workers


@pytest.mark.parametrize("version", VERSIONS)
def test_a_postgresql_store_of_each_format_migrates_and_goes_on(version, cluster_env, nirkh, tmp_path):
    source, target = (
        sqlite_engine(unpack(version, tmp_path / "stored")),
        postgres_engine(cluster_env["NIRKH_DATABASE_URL"]),
    )
    migrate(target, version)
    with source.connect() as old, target.begin() as new:
        (tables := MetaData()).reflect(new, only=lambda name, _: name != "alembic_version")
        (stored := MetaData()).reflect(old)
        for name, table in tables.tables.items():
            if rows := old.execute(select(stored.tables[name])).mappings().all():
                new.execute(table.insert(), rows)
        # The rows came from an embedded store, whose offsets are not these new topics'.
        new.execute(text("UPDATE lanes SET last_offset = -1"))
        new.execute(text("SELECT setval(pg_get_serial_sequence('spool', 'id'), max(id)) FROM spool"))
    for engine in (source, target):
        engine.dispose()
    command = partial(nirkh, env=cluster_env)
    command("setup")

    def with_workers_for_billing(*arguments, **options):
        with workers(cluster_env, tmp_path) if arguments[0] == "send" else nullcontext():
            return command(*arguments, **options)

    opens_whole_and_goes_on(version, with_workers_for_billing, "send")
