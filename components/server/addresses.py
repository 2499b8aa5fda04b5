"""Addresses as people type them, and as other sites pass them on."""

import re
from urllib.parse import parse_qsl, urlencode

from usm_core.scenario.parameters import true_name

#: What a link says besides the scenario. The first three take words of ours.
_WORDED = ("mode", "panels", "theory")
_OTHERS = (*_WORDED, "speed", "unit", "until", "lesson", "step", "vary")

#: What newsletters, social networks and search engines add to a link to follow its readers.
_TRACKING = re.compile(
    r"(utm|mc|mtm|pk|matomo|hsa|gad|vero|oly|ml|ck|sc|at|ref|li|mkt|guce)_\w+|_\w+|\w*clid"
    r"|[gw]braid|igsh(id)?|mibextid|srsltid|si|ref|referrer|source|trk|trackingid|rcm|epik"
    r"|s_k?w?cid|usp|authuser|ved|usg|hsctatracking|cmpid|xmt|share_id|rdt_cid|guccounter"
)


def tidy_query(query: str) -> str:
    """With true names, and without tracking. A query that needs neither comes back unchanged."""
    pairs = parse_qsl(query, keep_blank_values=True)
    tidied = [_tidy(*pair) for pair in pairs]
    tidied = [(name, text) for name, text in tidied if not _TRACKING.fullmatch(name.lower())]
    return query if tidied == pairs else urlencode(tidied, safe=",")


def _tidy(name: str, text: str) -> tuple[str, str]:
    # A link that was copied from HTML has &amp; for each &.
    name = name.removeprefix("amp;")
    lower = name.lower()
    if lower.startswith("pin."):
        return f"pin.{true_name(name[4:])}", text
    if lower == "vary":
        varied, equals, values = text.partition("=")
        return lower, true_name(varied) + equals + values
    if lower in _OTHERS:
        return lower, text.lower() if lower in _WORDED else text
    return true_name(name), text
