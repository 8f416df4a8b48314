"""Answers, maps and corrections as a form sends them. The server keeps nothing, so the file travels with them."""

import base64
import binascii
import json
from typing import Annotated

from fastapi import Form, HTTPException, UploadFile

from validator.messages.wording import quote
from validator.service.uploads import given

Texts = Annotated[list[str] | None, Form()]
File = tuple[str, bytes]
_MOST_KEPT_BYTES = 12_000_000
_PIECE = 600_000
"""A form's text field may hold a megabyte."""


def answers_in(texts: list[str] | None) -> dict[str, str]:
    """Each text is ID=OPTION, or a JSON object of several."""
    answers: dict[str, str] = {}
    for text in filter(None, texts or []):
        try:
            answers |= json.loads(text) if text.lstrip().startswith("{") else dict([text.split("=", 1)])
        except (ValueError, RecursionError):
            raise HTTPException(422, f"The answer {quote(text)} is neither ID=OPTION nor a JSON object.") from None
    return answers


def map_in(upload: UploadFile | str | None) -> bytes | None:
    """A file, or YAML or JSON in a text field. As bytes, it can never be taken for a path on the server."""
    if isinstance(upload, str):
        return upload.encode() if upload.strip() else None
    return next((content for _, content in given(upload)), None)


def keep(files: list[File]) -> list[str]:
    """The files as hidden fields. None for so much that the next request would be too large."""
    if sum(len(content) for _, content in files) > _MOST_KEPT_BYTES:
        return []
    return [
        f"{number}:{base64.b64encode(content[start : start + _PIECE]).decode()}:{name}"
        for number, (name, content) in enumerate(files)
        for start in range(0, len(content) or 1, _PIECE)
    ]


def kept_files(fields: list[str] | None) -> list[File]:
    pieces: dict[tuple[str, str], list[bytes]] = {}
    try:
        for number, piece, name in (field.split(":", 2) for field in fields or []):
            pieces.setdefault((number, name), []).append(base64.b64decode(piece, validate=True))
    except (ValueError, binascii.Error):
        raise HTTPException(422, "The page did not send the file back whole. Choose the file again.") from None
    return [(name, b"".join(own)) for (_, name), own in pieces.items()]
