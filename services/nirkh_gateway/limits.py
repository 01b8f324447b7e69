"""What holds for every request: a bounded body, protective headers, and a count by route."""

import asyncio

from starlette.datastructures import Headers, MutableHeaders
from starlette.exceptions import HTTPException
from starlette.types import ASGIApp, Message, Receive, Scope, Send

from nirkh.runtime.monitoring.metrics import Metrics

BATCH_BYTES = 8 * 2**20
OTHER_BYTES = 16 * 2**10
MOST_ROWS = 10_000
MOST_BATCHES_AT_ONCE = 8
MOST_UNSENT = 200_000
# A sender whose link has dropped would otherwise keep its place among the batches for good.
SILENT_SECONDS = 60
# A route whose protocol answers 200 to a failure puts the status that it stands for under this key of the scope.
COUNTED_AS = "nirkh.counted_as"

_HEADERS = {
    "Content-Security-Policy": "default-src 'none'; style-src 'self'; font-src 'self'; img-src 'self'; "
    "form-action 'self'; frame-ancestors 'none'; base-uri 'none'",
    "X-Content-Type-Options": "nosniff",
    # A bill's address is its secret.
    "Referrer-Policy": "same-origin",
}


async def _unless_silent(receive: Receive) -> Message:
    try:
        async with asyncio.timeout(SILENT_SECONDS):
            return await receive()
    except TimeoutError:
        raise HTTPException(408, "The body stopped arriving; send it again", {"Connection": "close"}) from None


class Limits:
    def __init__(self, app: ASGIApp, metrics: Metrics) -> None:
        self._app = app
        self._metrics = metrics

    async def __call__(self, scope: Scope, receive: Receive, send: Send) -> None:
        if scope["type"] != "http":
            await self._app(scope, receive, send)
            return
        most = BATCH_BYTES if scope["path"].startswith("/v1/") else OTHER_BYTES
        declared = Headers(scope=scope).get("content-length", "")
        seen = 0
        whole = False

        async def bounded() -> Message:
            nonlocal seen, whole
            if whole:
                # A streamed answer listens here for its reader to leave, however long that takes.
                return await receive()
            if not (declared.isdecimal() and int(declared) > most):
                message = await _unless_silent(receive)
                whole = not message.get("more_body")
                if (seen := seen + len(message.get("body", b""))) <= most:
                    return message
            raise HTTPException(413, f"The body is over {most:,} bytes", {"Connection": "close"})

        async def guarded(message: Message) -> None:
            if message["type"] == "http.response.start":
                headers = MutableHeaders(scope=message)
                headers.update(_HEADERS)
                if not scope["path"].startswith("/static/"):
                    headers["Cache-Control"] = "no-store"
                scope.setdefault(COUNTED_AS, message["status"])
            await send(message)

        try:
            await self._app(scope, bounded, guarded)
        finally:
            route = getattr(scope.get("route"), "path", "other")
            self._metrics.requests.labels(route, scope.get(COUNTED_AS, 500)).inc()
