"""Visitors' own networks, on a server that keeps no visitor's state.

The browser holds the network and names it by a hash of its content. A worker that does not know
the name says so, and the browser repeats its request with the network attached, or with word that
it has lost the network too.
"""

from typing import Any

from flask import g, has_app_context

from usm_core import ScenarioError
from usm_core.networks import FAMILIES, Network, convert
from usm_core.networks.families.family import Family
from usm_core.scenario.spelling import spell

from . import cache, limits

PREFIX = "upload-"
LOST = "This link was made with an uploaded network, which a link cannot hold. Open its file."


class Unknown(Exception):
    """This worker does not have the network. Its name is the only argument."""


def name_of(network: Network) -> str:
    return PREFIX + network.digest.hex()[:24]


def admit(data: dict[str, Any]) -> Network:
    """Check a network that a browser sent, and keep it for a while."""
    network = convert.from_json(data, limits.NETWORK_FILE)
    cache.uploaded.keep(name_of(network), network)
    return network


def take_from(request: dict[str, Any]) -> None:
    """Any request may have these two fields beside its own."""
    upload, lost = request.pop("upload", None), request.pop("lost_uploads", None)
    g.lost_uploads = lost if isinstance(lost, list) else []
    if isinstance(upload, dict):
        admit(upload)


def is_lost(name: str) -> bool:
    return has_app_context() and name in g.get("lost_uploads", ())


def find(name: str) -> Network:
    network: Network | None = cache.uploaded.find(name)
    if network is None:
        raise ScenarioError(LOST, "network") if is_lost(name) else Unknown(name[:100])
    return network


def text(value: Any) -> str:
    """A parameter's value as the page spells it."""
    return name_of(value) if isinstance(value, Network) else spell(value)


def family_of(network: str | Network) -> Family:
    """An uploaded network behaves as a family with one member."""
    if isinstance(network, str):
        return FAMILIES[network]
    return Family(
        "uploaded", lambda *_: network, {}, lambda _: len(network.edges), None, network.size
    )
