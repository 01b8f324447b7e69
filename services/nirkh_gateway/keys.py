"""Keys: a name, a role and a random secret of which only a hash is stored."""

import re
import secrets
from hashlib import sha256
from typing import Literal, NamedTuple

from sqlalchemy import Connection, select

from nirkh.model.errors import Refusal
from nirkh.runtime.intake import read_clock
from nirkh.runtime.store.database import now_ms
from nirkh_gateway.tables import keys

Role = Literal["meter", "bank", "operator"]
_NAME = re.compile(r"[A-Za-z0-9][A-Za-z0-9._-]{0,39}")


class Key(NamedTuple):
    digest: str
    name: str
    role: Role
    added_ms: int
    revoked_ms: int | None


def digest_of(secret: str) -> str:
    # A slow hash guards a guessable password. These secrets are 256 random bits.
    return sha256(secret.encode(errors="replace")).hexdigest()


def add(connection: Connection, name: str, role: Role) -> str:
    """Returns the secret, which cannot be had again."""
    if not _NAME.fullmatch(name):
        raise Refusal("A key's name is up to 40 letters, digits, dots, hyphens and underscores")
    read_clock(connection, lock=True)
    if any(key.name == name and not key.revoked_ms for key in listed(connection)):
        raise Refusal(f"There is already a key named {name}; revoke it first, or choose another name")
    secret = f"nirkh_{secrets.token_urlsafe(32)}"
    connection.execute(keys.insert().values(digest=digest_of(secret), name=name, role=role, added_ms=now_ms()))
    return secret


def revoke(connection: Connection, name: str) -> None:
    live = keys.update().where(keys.c.name == name, keys.c.revoked_ms.is_(None))
    if not connection.execute(live.values(revoked_ms=now_ms())).rowcount:
        raise Refusal(f"There is no live key named {name}")


def listed(connection: Connection) -> list[Key]:
    return [Key(**row) for row in connection.execute(select(keys).order_by(keys.c.added_ms)).mappings()]


def live_key(connection: Connection, digest: str) -> Key | None:
    live = select(keys).where(keys.c.digest == digest, keys.c.revoked_ms.is_(None))
    row = connection.execute(live).mappings().first()
    return Key(**row) if row else None
