"""The web pages, for participants, protocol authors and pilots."""

import base64
import re
from pathlib import Path
from typing import Annotated, Any, Literal

from fastapi import APIRouter, Depends, HTTPException, Request, Response
from fastapi.responses import HTMLResponse

from validator import api
from validator.exhibits.check_view import check_view
from validator.exhibits.evaluation import evaluation_tables
from validator.exhibits.preview import preview_tables, requests
from validator.exhibits.screen import stability_tables
from validator.exhibits.verdicts import describe_method, evaluation_verdict, screen_verdict
from validator.files.decoding import decode
from validator.forms.schemas import SCHEMA_NAMES
from validator.mapping.corrections import Correction, corrected
from validator.messages.findings import has_errors
from validator.messages.wording import quote
from validator.pages.rendering import TEMPLATES, environment, render
from validator.protocol.authoring import STARTER
from validator.protocol.catalogue_report import describe_rules
from validator.reading.map_file import load_map, map_text
from validator.service import routes
from validator.service.answers import Texts, answers_in, keep, kept_files, map_in
from validator.service.routes import Served, Text
from validator.service.uploads import Optional, Several, UploadedComparison, bound_draws, bounded, given

_HERE = Path(__file__).parent
router = APIRouter(include_in_schema=False, default_response_class=HTMLResponse)


def page(template: str, status: int = 200, **context: Any) -> HTMLResponse:
    return HTMLResponse(environment(_HERE / "templates").get_template(template).render(context), status)


@router.get("/static/style.css")
def style() -> Response:
    return Response(
        (TEMPLATES / "style.css").read_bytes() + (_HERE / "static" / "pages.css").read_bytes(), media_type="text/css"
    )


@router.get("/static/pages.js")
def script() -> Response:
    return Response((_HERE / "static" / "pages.js").read_bytes(), media_type="text/javascript")


@router.get("/")
def home(request: Request) -> HTMLResponse:
    return page("home.html", shelf=request.app.state.shelf.values())


@router.get("/protocols/{name}")
def protocol_page(served: Served) -> HTMLResponse:
    return page("protocol.html", served=served, asked=requests(served.protocol), tables=preview_tables(served.protocol))


async def _fields(request: Request) -> list[tuple[str, str]]:
    """The questions and columns of a page have fields of their own, which no signature can list."""
    return [(name, value) for name, value in (await request.form()).multi_items() if isinstance(value, str)]


@router.post("/protocols/{name}")
def check_page(
    served: Served,
    fields: Annotated[list[tuple[str, str]], Depends(_fields)],
    file: Optional = None,
    participant: Text = None,
    budgets: Several = None,
    kept: Texts = None,
    map: Optional = None,
) -> HTMLResponse:
    chosen = given(file)
    if not (files := chosen + given(*budgets or []) if chosen else kept_files(kept)):
        raise HTTPException(422, "No file was chosen. Go back, and choose your results file.")
    protocol, answers = served.protocol, answers_in([value for name, value in fields if name.startswith("answer")])
    own_map = _corrected_map(dict(fields)) or map_in(map)
    checked = api.check_for_page(protocol, files[0], participant or None, files[1:], answers, own_map)
    view = check_view(protocol, *checked)
    # Nothing is kept, so the file to download travels inside the page.
    saved = base64.b64encode(render("check.html", protocol=protocol, view=view).encode()).decode()
    form = {
        "kept": keep(files),
        "answers": answers,
        "map": decode(own_map) if own_map and checked.submission.map else "",
    }
    encoded = base64.b64encode(view.map_text.encode()).decode()
    return page("checked.html", served=served, view=view, saved=saved, participant=participant, form=form, map=encoded)


def _corrected_map(fields: dict[str, str]) -> bytes | None:
    """The map that the page showed, with what was changed in its columns; or as it was edited."""
    if fields.get("action") == "map":
        return fields.get("edited", "").encode() or None
    shown = load_map(fields["shown"].encode())[0] if fields.get("action") == "columns" and "shown" in fields else None
    corrections = []
    for name, choice in fields.items() if shown else []:
        if found := re.fullmatch(r"role-((\d{1,4})-([A-Z]{1,3}|[1-9]\d{0,6}))", name):
            role, _, what = choice.partition(":")
            unit, k = (fields.get(f"{key}-{found[1]}", "").strip() for key in ("unit", "k"))
            if role not in ("axis", "value", "uncertainty", "dof", "ignored") or (role != "ignored" and not what):
                raise HTTPException(422, f"{quote(choice)} is not what a column can hold.")
            if not re.fullmatch(r"(?:[1-9]\d?(?:[.,]\d{1,6})?)?", k):
                raise HTTPException(
                    422, f"The coverage factor {quote(k)} is not a number from 1 to 99. Go back, and correct it."
                )
            corrections.append(
                Correction(int(found[2]), found[3], role, what, unit or None, float(k.replace(",", ".")) if k else None)
            )
    changed = corrected(shown, corrections) if shown else None
    return map_text(changed).encode() if changed else None


@router.get("/author")
def author() -> HTMLResponse:
    return page("author.html", text=STARTER.read_text(encoding="utf-8"), findings=None)


@router.post("/author")
def lint_page(
    text: Text = None, protocol: Optional = None, file: Optional = None, files: Several = None
) -> HTMLResponse:
    source = next((content for _, content in given(protocol)), (text or "").encode())
    folder = dict(given(*files or [])) | {"protocol.yaml": source}
    findings = api.lint(folder).findings
    try:
        text = decode(source[:1_000_000])
    except UnicodeDecodeError:
        text = ""
    context: dict[str, Any] = {"asked": [], "tables": [], "view": None}
    if not has_errors(findings):
        loaded = bounded(api.load_protocol(folder))
        context |= {"asked": requests(loaded), "tables": preview_tables(loaded)}
        for upload in given(file):
            context["view"] = check_view(loaded, *api.check_for_page(loaded, upload))
    return page("author.html", text=text, lines=text.split("\n"), findings=findings, **context)


@router.get("/pilot")
def pilot() -> HTMLResponse:
    return page("pilot.html", evaluation=None)


@router.post("/pilot")
def evaluation_page(comparison: UploadedComparison) -> HTMLResponse:
    bound_draws(comparison, None)
    protocol, screened, evaluation = comparison.protocol, api.screen(comparison), api.evaluate(comparison)
    shown = {finding.model_dump_json() for finding in evaluation.findings}
    return page(
        "pilot.html",
        submissions=comparison.submissions,
        screen_verdict=screen_verdict(screened),
        screen_findings=[finding for finding in screened.findings if finding.model_dump_json() not in shown],
        stability=stability_tables(protocol, screened),
        evaluation=evaluation,
        summary=f"{evaluation_verdict(evaluation)}. Method: {describe_method(evaluation)}.",
        tables=evaluation_tables(protocol, evaluation),
    )


@router.post("/pilot/report")
def report_file(comparison: UploadedComparison, format: Literal["html", "xlsx"] = "html") -> Response:
    """As in the API, but a refusal comes as a page."""
    return routes.report(comparison, format)


@router.get("/rules")
def rules() -> HTMLResponse:
    return page("rules.html", kinds=describe_rules().by_kind())


@router.get("/docs")
def api_reference(request: Request) -> HTMLResponse:
    description = request.app.openapi()
    operations = []
    for path, methods in description["paths"].items():
        for method, operation in methods.items():
            body = operation.get("requestBody", {}).get("content", {}).get("multipart/form-data", {}).get("schema", {})
            form = description["components"]["schemas"].get(body.get("$ref", "").rpartition("/")[2], {})
            fields = [
                f"{name} (required)" if name in form.get("required", []) else name
                for name in form.get("properties", [])
            ]
            query = [parameter["name"] for parameter in operation.get("parameters", []) if parameter["in"] == "query"]
            operations.append((method.upper(), path, operation.get("description", ""), fields, query))
    return page("api.html", operations=operations, schemas=SCHEMA_NAMES)
