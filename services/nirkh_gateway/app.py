"""Assemble the FastAPI application."""

import logging
from collections.abc import AsyncIterator
from contextlib import asynccontextmanager
from functools import cache
from importlib.metadata import version

from fastapi import FastAPI, Request, Response
from fastapi.exceptions import RequestValidationError
from fastapi.responses import JSONResponse, RedirectResponse
from fastapi.staticfiles import StaticFiles
from sqlalchemy.exc import InterfaceError, OperationalError
from sqlalchemy.exc import TimeoutError as PoolTimeout
from starlette.exceptions import HTTPException

from nirkh.model.errors import Refusal
from nirkh.runtime.monitoring.health import database_answers, readiness
from nirkh.runtime.monitoring.metrics import CONTENT_TYPE
from nirkh.runtime.store.dead_letters import printable
from nirkh_gateway import bill_pages, openapi
from nirkh_gateway.api import account_routes, feed, meters, reconciliation
from nirkh_gateway.background import Background
from nirkh_gateway.console import browsing, problems, sessions
from nirkh_gateway.context import Gateway
from nirkh_gateway.limits import Limits
from nirkh_gateway.onebill import routes as onebill
from nirkh_gateway.pages import page

log = logging.getLogger(__name__)


def create_app(gateway: Gateway) -> FastAPI:
    background = Background(gateway)

    @asynccontextmanager
    async def lifespan(_: FastAPI) -> AsyncIterator[None]:
        background.start()
        yield
        background.stop()

    about = "Readings in; bills, payments and events out. Amounts are decimal strings, and times are Pakistan time."
    app = FastAPI(
        title="Nirkh", version=version("nirkh"), description=about, lifespan=lifespan, docs_url=None, redoc_url=None
    )
    app.state.gateway = gateway
    app.state.batches = 0
    app.openapi = cache(lambda: openapi.describe(app))  # type: ignore[method-assign]
    app.add_middleware(Limits, metrics=gateway.metrics)
    for_programs = (meters, account_routes, onebill, reconciliation, feed)
    for_people = (bill_pages, sessions, browsing, problems, openapi)
    for part in (*for_programs, *for_people):
        app.include_router(part.router)
    app.mount("/static", StaticFiles(packages=[("nirkh_gateway", "static"), ("nirkh.printing", "static")]))
    for kind in (HTTPException, RequestValidationError, Refusal, OperationalError, InterfaceError, PoolTimeout):
        app.add_exception_handler(kind, _explained)
    _add_probes(app, gateway, background)
    return app


def _add_probes(app: FastAPI, gateway: Gateway, background: Background) -> None:
    def ready() -> tuple[int, dict[str, bool]]:
        others = background.dependencies
        own = {"database": database_answers(gateway.system.engine), "lanes": background.working and others is not None}
        return readiness(own | (others or {}), gateway.metrics)

    @app.get("/healthz", include_in_schema=False)
    async def healthz() -> dict[str, bool]:
        return {"alive": True}

    @app.get("/readyz", include_in_schema=False)
    def readyz() -> Response:
        status, body = ready()
        return JSONResponse(body, status)

    @app.get("/metrics", include_in_schema=False)
    def metrics() -> Response:
        ready()
        return Response(gateway.metrics.exposition(), media_type=CONTENT_TYPE)

    @app.get("/favicon.ico", include_in_schema=False)
    async def icon() -> Response:
        return RedirectResponse("/static/icon.svg", 308)

    @app.get("/", include_in_schema=False)
    async def home() -> Response:
        return RedirectResponse("/console", 303)


def _as_http_error(error: Exception) -> HTTPException:
    if isinstance(error, HTTPException):
        return error
    if isinstance(error, RequestValidationError):
        return HTTPException(400, "; ".join(f"{each['loc'][-1]}: {each['msg']}" for each in error.errors()))
    if isinstance(error, Refusal):
        # The views refuse only what is not there.
        return HTTPException(404, str(error))
    log.warning("The store failed", extra={"cause": str(getattr(error, "orig", error))})
    return HTTPException(503, "The store is not answering; send this again", {"Retry-After": "5"})


async def _explained(request: Request, error: Exception) -> Response:
    failure = _as_http_error(error)
    detail = printable(failure.detail)
    if request.url.path.startswith(("/console", "/bills/")):
        response = page("error", failure.status_code, detail=detail)
        response.headers.update(failure.headers or {})
        return response
    return JSONResponse({"detail": detail}, failure.status_code, failure.headers)
