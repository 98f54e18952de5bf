"""A report as one HTML file, with its pictures inside and no script, so it works offline."""

import base64
from html import escape

from mgcore.present.common import colours, markup, pictures
from mgcore.present.common.blocks import Block, Figure, Section, Stats, Table
from mgcore.present.common.charts import FONT
from mgcore.present.report.contents import Report
from mgcore.words import spoken

_CSS = f"""
body {{ font-family: {FONT}; color: {colours.INK}; line-height: 1.45; max-width: 54rem;
  margin: 2rem auto; padding: 0 1rem; overflow-wrap: break-word; }}
h1 {{ margin: 0; color: {colours.ACCENT}; }}
h2 {{ margin: 2.5rem 0 0; color: {colours.ACCENT}; border-bottom: 1px solid {colours.RULE}; }}
section > * + *, header + section {{ margin-top: 1rem !important; }}
section > .mg-title {{ margin-top: 1.75rem !important; }}
nav a {{ color: {colours.ACCENT}; margin-right: 1rem; display: inline-block; }}
nav {{ margin-top: 1rem; }}
img {{ display: block; max-width: 100%; }}
.warning {{ border-left: 4px solid {colours.CONTRAST}; padding-left: .75rem; }}
@media print {{
  header + section {{ break-after: page; }} nav {{ display: none; }}
  h2, .mg-title {{ break-after: avoid; }}
}}
"""


def html(report: Report) -> bytes:
    first_page = [
        markup.paragraph(report.summary.lead, "lead"),
        *map(_block, report.summary.blocks),
        *(f'<p class="warning">{escape(warning)}</p>' for warning in report.warnings),
        markup.paragraph(report.small_print, "note"),
    ]
    language = spoken().locale.replace("_", "-")
    numbered = list(enumerate(report.sections, 1))
    links = " ".join(f'<a href="#s{at}">{escape(section.title)}</a>' for at, section in numbered)
    return (
        f'<!DOCTYPE html><html lang="{language}"><head><meta charset="utf-8">'
        '<meta name="viewport" content="width=device-width, initial-scale=1">'
        f"<title>{escape(report.title)}</title><style>{markup.CSS}{_CSS}</style></head><body>"
        f"<header><h1>{escape(report.title)}</h1>{markup.paragraph(report.byline, 'note')}</header>"
        f"<section>{''.join(first_page)}</section><nav>{links}</nav>\n"
        f"{''.join(_section(at, section) for at, section in numbered)}</body></html>\n"
    ).encode()


def _section(at: int, section: Section) -> str:
    body = markup.paragraph(section.lead, "lead") + "".join(map(_block, section.blocks))
    return f'<section id="s{at}"><h2>{escape(section.title)}</h2>{body}</section>\n'


def _block(block: Block) -> str:
    if isinstance(block, Stats):
        return markup.stats_html(block)
    if isinstance(block, Table):
        body = markup.table_html(block)
    elif isinstance(block, Figure):
        # As images, since inline pictures would share the ids of their clips and gradients.
        picture = base64.b64encode(pictures.bare_svg(block).encode()).decode()
        body = f'<img alt="{escape(block.title)}" src="data:image/svg+xml;base64,{picture}">'
    else:
        return markup.paragraph(block)
    note = markup.paragraph(block.note, "note") if block.note else ""
    return markup.paragraph(block.title, "title") + body + note
