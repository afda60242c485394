"""A result for people: as text, and as HTML for a notebook."""

from __future__ import annotations

import base64
from collections.abc import Sequence
from html import escape

#: The first row holds the headings.
Table = Sequence[Sequence[str]]


def as_text(headline: str, table: Table, remarks: Sequence[str]) -> str:
    widths = [max(map(len, column)) for column in zip(*table)]
    rows = ["  ".join(cell.rjust(width) for cell, width in zip(row, widths)) for row in table]
    return "\n".join([headline, *(rows if len(rows) > 1 else []), *remarks])


def as_html(headline: str, table: Table, remarks: Sequence[str], svg: str) -> str:
    def row(cells: Sequence[str], tag: str) -> str:
        return "<tr>" + "".join(f"<{tag}>{escape(cell)}</{tag}>" for cell in cells) + "</tr>"

    parts = [f"<p><strong>{escape(headline)}</strong></p>"]
    if len(table) > 1:
        body = "".join(row(cells, "td") for cells in table[1:])
        parts.append(f"<table><thead>{row(table[0], 'th')}</thead><tbody>{body}</tbody></table>")
    parts += [f"<p>{escape(remark)}</p>" for remark in remarks]
    # As an image, the picture shares no ids and no styles with the others on the page.
    picture = base64.b64encode(svg.encode()).decode()
    parts.append(f'<img alt="{escape(headline)}" src="data:image/svg+xml;base64,{picture}"/>')
    return "<div>" + "".join(parts) + "</div>"
