import pytest
from alembic.autogenerate import compare_metadata
from alembic.migration import MigrationContext
from sqlalchemy import text

from nirkh.model.errors import Refusal
from nirkh.runtime.store.database import sqlite_warning
from nirkh.runtime.store.tables import metadata
from nirkh_app.wiring import open_embedded
from nirkh_gateway import tables  # noqa: F401  (it adds its tables to the metadata)


def test_the_migrations_make_the_tables_that_the_code_uses(office):
    with office.system.engine.connect() as connection:
        assert compare_metadata(MigrationContext.configure(connection), metadata) == []


def test_the_embedded_store_syncs_every_commit(office):
    with office.system.engine.connect() as connection:
        assert [connection.scalar(text(f"PRAGMA {name}")) for name in ("journal_mode", "synchronous")] == ["wal", 2]


def test_data_from_a_later_release_is_refused(office):
    with office.system.engine.begin() as connection:
        connection.execute(text("UPDATE alembic_version SET version_num = '0999'"))
    with pytest.raises(Refusal, match="from a later Nirkh"):
        open_embedded(office.folder)


def test_versions_of_sqlite_with_the_wal_reset_bug_are_warned_of():
    assert all(sqlite_warning(version) for version in [(3, 40, 1), (3, 44, 5), (3, 45, 1), (3, 50, 6), (3, 51, 2)])
    assert not any(sqlite_warning(version) for version in [(3, 44, 6), (3, 50, 7), (3, 51, 3), (3, 53, 0)])
