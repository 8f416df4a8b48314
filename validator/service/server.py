"""Builds the application and runs it."""

import os
import socket
from importlib.metadata import version
from pathlib import Path

import uvicorn
from fastapi import FastAPI, Request, Response
from fastapi.exceptions import RequestValidationError
from starlette.exceptions import HTTPException

from validator.messages.errors import ValidatorError
from validator.service import pages, routes
from validator.service.guard import Guard, refusal
from validator.service.shelf import load_shelf

# Each worker is a process of its own, and learns the folder from its environment.
_FOLDER_VARIABLE = "VALIDATOR_PROTOCOLS"


def create_app(protocols: Path | None = None) -> FastAPI:
    # FastAPI's own docs pages load their scripts from another host.
    app = FastAPI(title="comparison-validator", version=version("comparison-validator"), docs_url=None, redoc_url=None)
    app.state.shelf = load_shelf(protocols)
    app.include_router(routes.router)
    app.include_router(pages.router)
    app.add_middleware(Guard)

    @app.exception_handler(ValidatorError)
    def cannot_run(request: Request, error: ValidatorError) -> Response:
        return refusal(request.url.path, 422, error.message, error.findings)

    @app.exception_handler(HTTPException)
    def refused(request: Request, error: HTTPException) -> Response:
        return refusal(
            request.url.path,
            error.status_code,
            "There is nothing at this address." if error.detail == "Not Found" else error.detail,
        )

    @app.exception_handler(RequestValidationError)
    def malformed(request: Request, error: RequestValidationError) -> Response:
        faults = (
            f'"{fault["loc"][-1]}" is {"missing" if fault["type"] == "missing" else "not of the right kind"}'
            for fault in error.errors()
        )
        return refusal(
            request.url.path,
            422,
            f"The field {'; '.join(dict.fromkeys(faults))}. Files go in a multipart form; see /docs.",
        )

    return app


def worker() -> FastAPI:
    folder = os.environ.get(_FOLDER_VARIABLE)
    return create_app(Path(folder) if folder else None)


def run(host: str, port: int, protocols: Path | None, workers: int) -> None:
    # Both are tried here first, so that a broken protocol or a busy port is told plainly, and once.
    load_shelf(protocols)
    try:
        socket.create_server((host, port), family=socket.AF_INET6 if ":" in host else socket.AF_INET).close()
    except OSError as error:
        raise ValidatorError(
            f"The server cannot listen on {host}, port {port}: {error.strerror}. Try another --port."
        ) from None
    os.environ[_FOLDER_VARIABLE] = str(protocols.resolve()) if protocols else ""
    uvicorn.run(f"{__name__}:worker", factory=True, host=host, port=port, workers=workers, server_header=False)
