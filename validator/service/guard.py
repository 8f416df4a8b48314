"""Stands before every request: limits its size as it streams, sets the security headers, and lets no crash through."""

import logging
import traceback
from collections.abc import Sequence

import anyio
from fastapi import HTTPException, Response
from fastapi.responses import JSONResponse
from starlette.types import ASGIApp, Message, Receive, Scope, Send

from validator.messages.findings import Finding
from validator.service.pages import page
from validator.service.routes import Problem
from validator.service.uploads import MAX_REQUEST_BYTES

_TOO_LARGE = "The upload is larger than 20 MB. Send the results alone, without raw data or pictures."
_THREADS = 4
_HEADERS = [
    # Plots colour their lines by style attributes, which can load and run nothing.
    (
        b"content-security-policy",
        b"default-src 'none'; script-src 'self'; style-src 'self'; style-src-attr 'unsafe-inline'; img-src data:; "
        b"connect-src 'self'; form-action 'self'; base-uri 'none'; frame-ancestors 'none'",
    ),
    (b"x-content-type-options", b"nosniff"),
    (b"referrer-policy", b"no-referrer"),
    (b"cache-control", b"no-store"),
]


def refusal(path: str, status: int, detail: str, findings: Sequence[Finding] = ()) -> Response:
    if path.startswith("/api"):
        return JSONResponse(Problem(detail=detail, findings=list(findings)).model_dump(mode="json"), status)
    return page("refused.html", status, detail=detail, findings=findings)


class Guard:
    def __init__(self, app: ASGIApp) -> None:
        self.app = app

    async def __call__(self, scope: Scope, receive: Receive, send: Send) -> None:
        if scope["type"] != "http":
            await self.app(scope, receive, send)
            return
        # The work is all processor time, so more threads would only hold more files in memory at once.
        anyio.to_thread.current_default_thread_limiter().total_tokens = _THREADS
        received, has_started = 0, False

        async def counted() -> Message:
            nonlocal received
            message = await receive()
            received += len(message.get("body", b""))
            if received > MAX_REQUEST_BYTES:
                raise HTTPException(413, _TOO_LARGE)
            return message

        async def secured(message: Message) -> None:
            nonlocal has_started
            if message["type"] == "http.response.start":
                has_started, message["headers"] = True, [*message.get("headers", []), *_HEADERS]
            await send(message)

        declared = dict(scope["headers"]).get(b"content-length", b"")
        try:
            if declared.isdigit() and int(declared) > MAX_REQUEST_BYTES:
                await refusal(scope["path"], 413, _TOO_LARGE)(scope, receive, secured)
            else:
                await self.app(scope, counted, secured)
        except Exception as error:
            # The exception's own text could quote an upload, so only its kind and place are logged.
            logging.getLogger("uvicorn.error").error(
                "%s\n%s", type(error).__name__, "".join(traceback.format_tb(error.__traceback__))
            )
            if not has_started:
                detail = (
                    "These files could not be processed, through a fault of this program. "
                    "Please report it, with the files if you may."
                )
                await refusal(scope["path"], 422, detail)(scope, receive, secured)
