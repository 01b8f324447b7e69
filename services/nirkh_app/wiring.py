"""Open a system: the embedded one in a folder, or the cluster that the environment names."""

import os
from collections.abc import Callable, Iterator
from contextlib import closing, contextmanager
from datetime import date
from pathlib import Path
from typing import TYPE_CHECKING, Any, cast

from sqlalchemy import Engine, text

from nirkh import ingest
from nirkh.catalogue.lookup import Catalogue
from nirkh.model.errors import Refusal
from nirkh.model.inputs import Input
from nirkh.runtime import intake
from nirkh.runtime.embedded.runner import Embedded
from nirkh.runtime.service import Service
from nirkh.runtime.store import database
from nirkh.runtime.store.tariff_cache import TariffCache
from nirkh.runtime.system import System
from nirkh.runtime.views import Views
from nirkh_app import DEFAULT_DATA, clock, copies
from nirkh_fca.handler import Fca
from nirkh_rating.handler import Rating
from nirkh_surcharge.handler import Surcharge

if TYPE_CHECKING:
    from nirkh.runtime.cluster.client import Cluster
    from nirkh_gateway.operations import Operations

SERVICES: tuple[type[Service[Any]], ...] = (Rating, Fca, Surcharge)


def open_embedded(folder: Path, *, create: bool = False, catalogue: Catalogue | None = None) -> Embedded:
    """A new folder starts with `catalogue`, or the shipped one."""
    if not (folder / database.DATABASE_FILE).is_file():
        if not create:
            raise Refusal(f"{folder} holds no Nirkh data; make some with `nirkh run`, or name another with --data")
        folder.mkdir(mode=0o700, parents=True, exist_ok=True)
    engine = database.sqlite_engine(folder)
    tariffs = TariffCache()
    _prepare(engine, tariffs, 1, catalogue)
    return Embedded(SERVICES, engine, tariffs)


def open_to_bill(
    folder: Path, as_of: date, *, confirm: Callable[[], None], catalogue: Catalogue | None = None
) -> tuple[Embedded, list[Path]]:
    """Past today, `confirm` is called first and a copy is kept. Also returns the copies to return to, newest first."""
    past_today = as_of > clock.today() and clock.moves_past_today(as_of, reached=copies.day_reached(folder))
    if past_today:
        confirm()
    system = open_embedded(folder, create=True, catalogue=catalogue)
    return system, copies.keep_copy(folder, before=as_of) if past_today else []


def open_cluster(*, set_up: bool = False, catalogue: Catalogue | None = None, serving: bool = False) -> "Cluster":
    """A process that is `serving` may hold a lock only so long, in case it freezes."""
    from nirkh.runtime.cluster.client import Cluster
    from nirkh.runtime.cluster.redis_cache import RedisCache
    from nirkh.runtime.cluster.settings import Settings

    settings = Settings.from_environment()
    stall_seconds = settings.session_seconds if serving else 0
    engine = database.postgres_engine(settings.database_url.get_secret_value(), stall_seconds=stall_seconds)
    tariffs = TariffCache(RedisCache(settings.redis_url.get_secret_value(), settings.prefix))
    if set_up:
        _prepare(engine, tariffs, settings.partitions, catalogue)
    elif database.schema_version(engine) != database.SCHEMA_VERSION:
        raise Refusal("The database is not set up for this version; run `nirkh setup`")
    return Cluster(SERVICES, engine, tariffs, settings)


@contextmanager
def opened(data: Path | None, *, create: bool = False) -> Iterator[System]:
    """With --data, that folder. Without, the cluster if the environment names one, or else the default folder."""
    clustered = data is None and os.environ.get("NIRKH_DATABASE_URL")
    system = open_cluster() if clustered else open_embedded(data or DEFAULT_DATA, create=create)
    with closing(system):
        yield system


def _prepare(engine: Engine, tariffs: TariffCache, partitions: int, catalogue: Catalogue | None) -> None:
    database.migrate(engine)
    with database.reading(engine) as connection:
        if intake.find_clock(connection):
            return
    from nirkh.catalogue.loader import load

    with engine.begin() as connection:
        if engine.dialect.name == "postgresql":
            connection.execute(text("LOCK TABLE clock"))
        if not intake.find_clock(connection):
            names = [service.name for service in SERVICES]
            intake.open_lanes(connection, names, partitions, catalogue or load(), tariffs)


def read_kept_row(kind: str, row: dict[str, str], origin: str) -> Input:
    return ingest.read_row(cast(ingest.Kind, kind), row, origin)


def views() -> Views:
    import nirkh_fca.views as fuel
    import nirkh_rating.views as rating
    import nirkh_surcharge.views as ledger

    return Views(rating, fuel, ledger)


def operations() -> "Operations":
    from nirkh_app import audit, problems
    from nirkh_gateway.operations import Operations

    return Operations(problems, audit.audit, audit.figures)
