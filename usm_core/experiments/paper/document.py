"""A report as HTML: the part that the Paper page shows, and a file that stands alone."""

import re
from html import escape
from importlib.resources import files

from ...version import __version__
from .figure import Figure, Report

STYLE = (files(__package__) / "report.css").read_text("utf-8")


def _charts(report: Report) -> str:
    """An empty `.report-chart` for each chart in turn."""
    panels = "".join(
        f"<figure><figcaption>{escape(title)}</figcaption>"
        '<div class="report-chart"><div></div></div></figure>'
        for title in report.charts
    )
    return f'<div class="report-charts">{panels}</div>'


def findings(report: Report) -> str:
    """The table, if there is one, and the claims beside the numbers."""
    claims = "".join(
        f'<li class="{word.lower()}"><b>{word}</b><p><i>The paper</i> {escape(finding.claim)}</p>'
        f"<p><i>Computed</i> {escape(finding.measured)}</p></li>"
        for finding in report.findings
        for word in ["Agrees" if finding.agrees else "Disagrees"]
    )
    # A number stays on one line with its error or its name.
    claims = re.sub(" ([±=]) ", r"&nbsp;\1&nbsp;", claims)
    return f'{_table(report)}<ul class="findings">{claims}</ul>'


def _table(report: Report) -> str:
    rows = "".join(
        "<tr>" + "".join(f"<{tag}>{escape(cell)}</{tag}>" for cell in row) + "</tr>"
        for n, row in enumerate(report.table)
        for tag in ["td" if n else "th"]
    )
    return (
        rows
        and f'<div class="report-table" tabindex="0"><table><tbody>{rows}</tbody></table></div>'
    )


def page(figure: Figure, report: Report, command: str) -> str:
    """A whole page, plotly.js included, that needs no network."""
    from plotly.io.json import to_json_plotly
    from plotly.offline import get_plotlyjs

    return f"""<!DOCTYPE html>
<html lang="en"><head><meta charset="utf-8">
<meta name="viewport" content="width=device-width, initial-scale=1">
<title>{escape(figure.title)}</title>
<style>
body {{ max-width: 1100px; margin: 32px auto; padding: 0 16px; color: #1c2430;
  font: 15px/1.45 system-ui, sans-serif; }}
{STYLE}</style>
<script>{get_plotlyjs()}</script></head>
<body><h1>{escape(figure.title)}</h1><p>{escape(figure.caption)}</p>
{_charts(report)}{findings(report)}
<p>Made by USM Explorer {__version__} with <code>{escape(command)}</code>. ± is one standard error.
The paper is J. Michaud, “Continuous Time Limits of the Utterance Selection Model” (preprint).</p>
<script>
const config = {{ responsive: true, displaylogo: false, showSendToCloud: false }};
const places = document.querySelectorAll(".report-chart > div");
{to_json_plotly(list(report.charts.values()))}.forEach(({{ data, layout }}, n) =>
  Plotly.newPlot(places[n], data, layout, config));
</script></body></html>
"""
