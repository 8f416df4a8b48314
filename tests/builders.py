"""Writes the same blocks (a paragraph's text, or a table's rows) as Word, PDF, HTML, a workbook or CSV."""

import html
import io

import docx
from reportlab.lib.styles import getSampleStyleSheet
from reportlab.platypus import Paragraph, SimpleDocTemplate, Spacer, Table

from tests.support import as_csv, workbook


def as_rows(blocks):
    return [row for block in blocks for row in ([[block]] if isinstance(block, str) else [*block, []])]


def word(blocks, edit=None):
    document = docx.Document()
    for block in blocks:
        if isinstance(block, str):
            document.add_paragraph(block)
            continue
        table = document.add_table(len(block), max(map(len, block)))
        for row, texts in zip(table.rows, block, strict=True):
            for cell, text in zip(row.cells, texts, strict=False):
                cell.text = text
    if edit:
        edit(document)
    content = io.BytesIO()
    document.save(content)
    return content.getvalue()


def pdf(blocks, ruled=True, style=(), **options):
    story, text = [], getSampleStyleSheet()["Normal"]
    for block in blocks:
        if isinstance(block, str):
            story += [Paragraph(block, text), Spacer(1, 8)]
        else:
            rows = [[*row, *[""] * (max(map(len, block)) - len(row))] for row in block]
            lines = [("GRID", (0, 0), (-1, -1), 0.5, "black")] * ruled
            story += [Table(rows, style=[("FONTSIZE", (0, 0), (-1, -1), 8), *lines, *style]), Spacer(1, 24)]
    content = io.BytesIO()
    SimpleDocTemplate(content, **{"pagesize": (1100, 600), "invariant": True, **options}).build(story)
    return content.getvalue()


def web_page(blocks):
    def table(rows):
        return "<table>" + "".join("<tr>" + "".join(f"<td>{html.escape(c)}" for c in row) for row in rows) + "</table>"

    body = "".join(f"<p>{html.escape(block)}</p>" if isinstance(block, str) else table(block) for block in blocks)
    return f"<html><head><meta charset=utf-8></head><body>{body}</body></html>".encode()


FORMATS = {
    "csv": lambda blocks: as_csv(as_rows(blocks), ";").encode(),
    "xlsx": lambda blocks: workbook({"Sheet1": as_rows(blocks)}),
    "docx": word,
    "html": web_page,
    "ruled pdf": pdf,
    "plain pdf": lambda blocks: pdf(blocks, ruled=False),
}
