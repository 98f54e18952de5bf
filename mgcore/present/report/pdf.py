"""A report as a PDF, set by Typst. Its text goes in as data, never as markup."""

import json
import tempfile
import unicodedata
from importlib.resources import files
from pathlib import Path
from typing import Any

from mgcore.present.common import pictures
from mgcore.present.common.blocks import Block, Figure, Section, Stats, Table
from mgcore.present.report.contents import Report
from mgcore.project import Project
from mgcore.words import Notice, say, spoken

_OWN_SCRIPTS = ("LATIN", "GREEK", "CYRILLIC")


def pdf(report: Report) -> bytes:
    import typst

    with tempfile.TemporaryDirectory() as name:
        folder = Path(name)
        data = {
            "title": report.title,
            "language": spoken().locale.partition("_")[0],
            # Only Typst knows the pages, so it fills these two fields.
            "page_of": say("{page} of {pages}", page="{page}", pages="{pages}"),
            "byline": report.byline,
            "summary": _section(report.summary, folder),
            "warnings": list(report.warnings),
            "small_print": report.small_print,
            "sections": [_section(section, folder) for section in report.sections],
        }
        main = folder / "report.typ"
        main.write_bytes((files("mgcore.present.report") / main.name).read_bytes())
        content = typst.compile(main, root=folder, sys_inputs={"report": json.dumps(data)})
    assert isinstance(content, bytes)
    return content


def font_warnings(project: Project) -> list[Notice]:
    """Typst draws a box, and says nothing, for a letter that no font on this computer has."""
    letters = filter(str.isalpha, json.dumps(project.settings(), ensure_ascii=False))
    if all(unicodedata.name(letter, "").startswith(_OWN_SCRIPTS) for letter in letters):
        return []
    return [
        Notice(
            "report.fonts",
            "The PDF shows letters other than Latin, Greek and Cyrillic only if this computer has "
            "a font for them. If they come out as boxes, use the HTML report.",
        )
    ]


def _section(section: Section, folder: Path) -> dict[str, Any]:
    blocks = [_block(block, folder) for block in section.blocks]
    return {"title": section.title, "lead": _unbroken(section.lead), "blocks": blocks}


def _block(block: Block, folder: Path) -> dict[str, Any]:
    if isinstance(block, str):
        return {"kind": "text", "text": _unbroken(block)}
    if isinstance(block, Stats):
        return {"kind": "stats", "items": [vars(stat) for stat in block.items]}
    titled = {"title": _unbroken(block.title), "note": _unbroken(block.note)}
    if isinstance(block, Table):
        table = {"headings": block.headings, "rows": block.cells(), "right": block.right_aligned()}
        return {"kind": "table", "narrow": block.narrow, **titled, **table}
    return {"kind": "figure", "file": _picture(block, folder), **titled}


def _picture(figure: Figure, folder: Path) -> str:
    """As PDF, which carries vl-convert's own font, so a chart looks the same on any computer."""
    import vl_convert

    path = folder / f"{len(list(folder.iterdir()))}.pdf"
    path.write_bytes(vl_convert.svg_to_pdf(pictures.bare_svg(figure)))
    return path.name


def _unbroken(text: str) -> str:
    return text.replace(" %", "\xa0%")
