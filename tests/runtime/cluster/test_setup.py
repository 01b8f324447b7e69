import pytest
from alembic.autogenerate import compare_metadata
from alembic.migration import MigrationContext
from sqlalchemy import make_url
from sqlalchemy.exc import DatabaseError

from nirkh.runtime.store.database import postgres_engine
from nirkh.runtime.store.tables import metadata
from nirkh_gateway import tables  # noqa: F401
from nirkh_surcharge.tables import ledger


def test_setup_migrates_postgresql_once_and_makes_the_ledger_append_only(cluster_env, nirkh):
    assert "run `nirkh setup`" in nirkh("worker", "rating", env=cluster_env, status=2).stderr
    assert nirkh("setup", env=cluster_env).stdout == nirkh("setup", env=cluster_env).stdout
    engine = postgres_engine(cluster_env["NIRKH_DATABASE_URL"])
    with engine.connect() as connection:
        assert compare_metadata(MigrationContext.configure(connection), metadata) == []
        with pytest.raises(DatabaseError, match="append-only"):
            connection.execute(ledger.delete())
    engine.dispose()


def test_a_missing_setting_is_named(nirkh):
    assert "NIRKH_KAFKA is not set" in nirkh("worker", "fca", status=2).stderr


def test_a_connection_gives_up_on_a_dead_database_server_unless_the_url_says_otherwise(cluster_env):
    url = make_url(cluster_env["NIRKH_DATABASE_URL"]).update_query_dict({"keepalives_idle": "60"})
    engine = postgres_engine(url.render_as_string(hide_password=False))
    with engine.connect() as connection:
        given = connection.connection.driver_connection.info.get_parameters()
    engine.dispose()
    assert (given["tcp_user_timeout"], given["keepalives_idle"]) == ("30000", "60")
