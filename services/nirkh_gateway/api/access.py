"""Who may call a route, and the answers that any of them can give."""

from typing import Annotated, Any

from fastapi import Depends, HTTPException
from fastapi.security import HTTPAuthorizationCredentials, HTTPBearer
from pydantic import BaseModel

from nirkh_gateway import keys
from nirkh_gateway.context import Context

_bearer = HTTPBearer(auto_error=False, description="A secret from `nirkh keys add`.")
_MEANINGS = {
    400: "The request is malformed.",
    401: "The key is missing, unknown or revoked.",
    403: "The key's role may not do this.",
    404: "There is no such thing.",
    408: "The body stopped arriving. Nothing was stored; send it again.",
    413: "The body is too large, or has too many rows.",
    429: "Too many batches are in hand. Nothing was stored; send it again after Retry-After.",
    503: "The store is down or far behind. Send it again after Retry-After.",
}


class Problem(BaseModel):
    detail: str


def answers(*statuses: int) -> dict[int | str, dict[str, Any]]:
    return {status: {"model": Problem, "description": _MEANINGS[status]} for status in (400, 401, 403, *statuses, 503)}


def _allowing(*roles: keys.Role) -> Any:
    def check(gateway: Context, given: Annotated[HTTPAuthorizationCredentials | None, Depends(_bearer)]) -> keys.Key:
        key = gateway.live_key(keys.digest_of(given.credentials)) if given else None
        if key is None:
            challenge = {"WWW-Authenticate": "Bearer"}
            raise HTTPException(401, "Send a live key as `Authorization: Bearer SECRET`", challenge)
        if key.role not in roles:
            raise HTTPException(403, f"This needs a key with the role {' or '.join(roles)}")
        return key

    return Depends(check)


OPERATOR = _allowing("operator")
METER = _allowing("meter", "operator")
BANK = _allowing("bank", "operator")
