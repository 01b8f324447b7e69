"""Change what a system runs with: its catalogue, and the keys to its gateway."""

from nirkh.catalogue.lookup import Catalogue
from nirkh.runtime import intake
from nirkh.runtime.store.database import reading
from nirkh.runtime.system import System
from nirkh_gateway import keys, signing


def publish(system: System, catalogue: Catalogue) -> tuple[bool, bool]:
    """Put it in force. Returns whether it was new, and whether Redis failed to take it."""
    with system.engine.begin() as connection:
        is_new = intake.activate(connection, catalogue, system.tariffs)
    list(system.push())
    redis = system.tariffs.shared
    return is_new, redis is not None and not redis.put(catalogue)


def add_key(system: System, name: str, role: keys.Role) -> str:
    with system.engine.begin() as connection:
        return keys.add(connection, name, role)


def list_keys(system: System) -> list[keys.Key]:
    with reading(system.engine) as connection:
        return keys.listed(connection)


def revoke_key(system: System, name: str) -> None:
    with system.engine.begin() as connection:
        keys.revoke(connection, name)


def rotate_links(system: System) -> None:
    with system.engine.begin() as connection:
        signing.rotate(connection)
