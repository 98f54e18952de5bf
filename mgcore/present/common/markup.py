"""Blocks as HTML, for the app and the report alike. All text is escaped here."""

from html import escape

from mgcore.present.common import colours
from mgcore.present.common.blocks import Stats, Table

CSS = f"""
.mg-lead {{ font-size: 1.25rem; line-height: 1.4; margin: 0; }}
.mg-title {{ font-size: 1.1rem; font-weight: 600; line-height: 1.3; margin: 0; }}
.mg-text {{ margin: 0; }}
.mg-note {{ color: {colours.MUTED}; font-size: .9rem; margin: 0; }}
.mg-scroll {{ overflow-x: auto; }}
.mg-table {{ border-collapse: collapse; width: 100%; font-variant-numeric: tabular-nums; }}
.mg-table th, .mg-table td {{
  padding: .3rem .6rem; text-align: left; border-bottom: 1px solid {colours.RULE};
}}
.mg-table th {{ font-weight: 600; vertical-align: bottom; border-bottom-color: {colours.MUTED}; }}
.mg-table .right {{ text-align: right; }}
.mg-table td.right {{ white-space: nowrap; }}
.mg-stats {{
  display: grid; grid-template-columns: repeat(auto-fit, minmax(9.5rem, 1fr)); gap: .6rem;
}}
.mg-stat {{ border: 1px solid {colours.RULE}; border-radius: .5rem; padding: .5rem .75rem; }}
.mg-stat b {{ display: block; font-size: 1.6rem; font-weight: 600; line-height: 1.25; }}
.mg-stat small {{ display: block; color: {colours.MUTED}; font-size: .9rem; line-height: 1.25; }}
"""


def paragraph(text: str, kind: str = "text") -> str:
    """`kind` is lead, title, text or note. A number never parts from its percent sign."""
    return f'<p class="mg-{kind}">{escape(text).replace(" %", "&nbsp;%")}</p>'


def stats_html(stats: Stats) -> str:
    cards = "".join(
        f'<div class="mg-stat" title="{escape(stat.help)}"><span>{escape(stat.label)}</span> '
        f"<b>{escape(stat.value)}</b> <small>{escape(stat.note)}</small></div>"
        for stat in stats.items
    )
    return f'<div class="mg-stats">{cards}</div>'


def table_html(table: Table) -> str:
    sides = [' class="right"' if right else "" for right in table.right_aligned()]

    def row(tag: str, texts: list[str]) -> str:
        cells = zip(sides, texts, strict=True)
        return f"<tr>{''.join(f'<{tag}{side}>{escape(text)}</{tag}>' for side, text in cells)}</tr>"

    body = "".join(row("td", texts) for texts in table.cells())
    return (
        f'<div class="mg-scroll"><table class="mg-table"><thead>{row("th", table.headings)}</thead>'
        f"<tbody>{body}</tbody></table></div>"
    )
