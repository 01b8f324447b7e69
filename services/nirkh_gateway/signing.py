"""Sign bill links and console sessions, with secrets that every gateway of a system shares."""

import secrets
from datetime import date
from hashlib import sha256

from itsdangerous import BadData, URLSafeSerializer, URLSafeTimedSerializer
from sqlalchemy import Connection, Engine, select

from nirkh.model.bills import Bill
from nirkh.runtime.store.bulk import upsert
from nirkh.runtime.store.database import now_ms, reading
from nirkh_gateway import tables
from nirkh_gateway.tables import sign_outs

SESSION_SECONDS = 8 * 3600
_PURPOSE = "signing"
# By then the cookie has expired, even for a gateway whose clock is hours out.
_SIGN_OUT_KEPT_MS = 3 * SESSION_SECONDS * 1000


def _new_secret() -> dict[str, str]:
    return {"purpose": _PURPOSE, "secret": secrets.token_urlsafe(32)}


def rotate(connection: Connection) -> None:
    """Every link and session made so far stops working."""
    upsert(connection, tables.secrets, [_new_secret()])


class Signatures:
    def __init__(self, engine: Engine) -> None:
        self._engine = engine

    def _secret(self) -> str:
        """Read each time, so that a rotation needs no restart."""
        query = select(tables.secrets.c.secret).where(tables.secrets.c.purpose == _PURPOSE)
        with reading(self._engine) as connection:
            secret: str | None = connection.scalar(query)
        if secret:
            return secret
        with self._engine.begin() as connection:
            upsert(connection, tables.secrets, [_new_secret()], keep=("secret",))
        return self._secret()

    def _links(self) -> URLSafeSerializer:
        return URLSafeSerializer(self._secret(), salt="bill", signer_kwargs={"digest_method": sha256})

    def _sessions(self) -> URLSafeTimedSerializer:
        return URLSafeTimedSerializer(self._secret(), salt="session", signer_kwargs={"digest_method": sha256})

    def links_to(self, bills: list[Bill]) -> list[str]:
        links = self._links()
        return [f"/bills/{links.dumps([bill.account, str(bill.period_start), bill.revision])}" for bill in bills]

    def bill_named(self, token: str) -> tuple[str, date, int] | None:
        try:
            account, start, revision = self._links().loads(token)
        except BadData:
            return None
        return account, date.fromisoformat(start), revision

    def new_session(self, key_digest: str) -> str:
        return self._sessions().dumps([key_digest, secrets.token_urlsafe(16)])

    def session_in(self, cookie: str) -> tuple[str, str] | None:
        """The key's digest, and the token that this session's forms must carry."""
        try:
            digest, form_token = self._sessions().loads(cookie, max_age=SESSION_SECONDS)
        except BadData:
            return None
        signed_out = select(sign_outs).where(sign_outs.c.session == form_token)
        with reading(self._engine) as connection:
            return None if connection.execute(signed_out).first() else (digest, form_token)

    def end_session(self, form_token: str) -> None:
        """Its cookie stops working at every gateway."""
        now = now_ms()
        with self._engine.begin() as connection:
            connection.execute(sign_outs.delete().where(sign_outs.c.signed_out_ms < now - _SIGN_OUT_KEPT_MS))
            upsert(connection, sign_outs, [{"session": form_token, "signed_out_ms": now}])
