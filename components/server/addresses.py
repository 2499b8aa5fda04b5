"""Addresses as people type them, and as other sites pass them on."""

import re
from dataclasses import dataclass
from urllib.parse import parse_qsl, urlencode

from usm_core.scenario.parameters import true_name

from . import limits

#: Besides the scenario, these take words of ours. Any other name is only put in lower case.
_WORDED = ("mode", "panels", "theory")

#: What newsletters, social networks and search engines add to a link to follow its readers.
_TRACKING = re.compile(
    r"(utm|mc|mtm|pk|matomo|hsa|gad|vero|oly|ml|ck|sc|at|ref|li|mkt|guce)_\w+|_\w+|\w*clid"
    r"|[gw]braid|igsh(id)?|mibextid|srsltid|si|ref|referrer|source|trk|trackingid|rcm|epik"
    r"|s_k?w?cid|usp|authuser|ved|usg|hsctatracking|cmpid|xmt|share_id|rdt_cid|guccounter"
)


@dataclass(frozen=True)
class Link:
    """What an address says to its page."""

    #: From the query, and from the fragment, which holds them when they are too long for a query.
    parameters: dict[str, str]
    #: The part of the page that a plain fragment names.
    anchor: str = ""

    @staticmethod
    def of(search: str, fragment: str = "") -> "Link":
        fragment = fragment.removeprefix("#")
        anchor = "" if "=" in fragment else fragment
        query = f"{search.removeprefix('?')}&{fragment.removeprefix(anchor)}"
        limits.at_most(limits.FIELDS, query.count("&"), "parameters in a link")
        parameters = dict(parse_qsl(tidy_query(query), keep_blank_values=True))
        # The mode is the shell's business.
        parameters.pop("mode", None)
        return Link(parameters, anchor)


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
    return true_name(lower), text.lower() if lower in _WORDED else text
