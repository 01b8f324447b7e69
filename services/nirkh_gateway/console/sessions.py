"""Signing in with an operator key, and keeping other sites from posting the console's forms."""

import secrets
from typing import Annotated, NamedTuple
from urllib.parse import urlsplit

from fastapi import APIRouter, Depends, Form, HTTPException, Request, Response
from fastapi.responses import RedirectResponse

from nirkh_gateway import keys
from nirkh_gateway.context import Context, Gateway
from nirkh_gateway.pages import page
from nirkh_gateway.signing import SESSION_SECONDS

router = APIRouter(prefix="/console", include_in_schema=False)
_COOKIE = "nirkh_session"
_SIGN_IN = "/console/sign-in"


class Session(NamedTuple):
    name: str
    form_token: str


def _operator(gateway: Gateway, digest: str) -> keys.Key | None:
    key = gateway.live_key(digest)
    return key if key and key.role == "operator" else None


def _signed_in(request: Request, gateway: Context) -> Session:
    """The key is looked up each time, so revoking it ends its sessions."""
    if cookie := gateway.signatures.session_in(request.cookies.get(_COOKIE, "")):
        digest, form_token = cookie
        if key := _operator(gateway, digest):
            return Session(key.name, form_token)
    raise HTTPException(303, "Sign in first", {"Location": _SIGN_IN})


SignedIn = Annotated[Session, Depends(_signed_in)]


async def _from_this_site(request: Request) -> None:
    site = request.headers.get("sec-fetch-site")
    origin = request.headers.get("origin")
    try:
        same_host = origin is None or urlsplit(origin).netloc == request.headers.get("host")
    except ValueError:
        same_host = False
    own = site == "same-origin" if site else same_host
    if not own:
        raise HTTPException(403, "That form was posted from another site")


async def _posting(
    session: SignedIn, _: Annotated[None, Depends(_from_this_site)], token: Annotated[str, Form()] = ""
) -> Session:
    if not secrets.compare_digest(token.encode(errors="replace"), session.form_token.encode()):
        raise HTTPException(403, "That form is out of date; load the page again")
    return session


Posting = Annotated[Session, Depends(_posting)]


@router.get("/sign-in")
def sign_in_form() -> Response:
    return page("sign_in", failed=False)


@router.post("/sign-in", dependencies=[Depends(_from_this_site)])
def sign_in(request: Request, gateway: Context, secret: Annotated[str, Form()] = "") -> Response:
    if (key := _operator(gateway, keys.digest_of(secret.strip()))) is None:
        return page("sign_in", 401, failed=True)
    response = RedirectResponse("/console", 303)
    response.set_cookie(
        _COOKIE,
        gateway.signatures.new_session(key.digest),
        max_age=SESSION_SECONDS,
        path="/console",
        httponly=True,
        samesite="strict",
        secure=request.url.scheme == "https",
    )
    return response


def _end_session(session: Posting, gateway: Context) -> None:
    gateway.signatures.end_session(session.form_token)


@router.post("/sign-out", dependencies=[Depends(_end_session)])
def sign_out(_: Posting) -> Response:
    response = RedirectResponse(_SIGN_IN, 303)
    response.delete_cookie(_COOKIE, path="/console")
    return response
