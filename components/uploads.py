"""Visitors' own networks, on a server that keeps no visitor's state.

The browser holds the network and names it by a hash of its content. A worker that does not know
the name says so, and the browser repeats its request with the network attached.
"""

import threading
from collections import OrderedDict
from typing import Any

from usm_core.networks import FAMILIES, Network, convert
from usm_core.networks.families.family import Family
from usm_core.spelling import spell

from . import limits

PREFIX = "upload-"
_MOST = 16

_known: OrderedDict[str, Network] = OrderedDict()
_lock = threading.Lock()


class Unknown(Exception):
    """This worker does not have the network. Its name is the only argument."""


def name_of(network: Network) -> str:
    return PREFIX + network.digest.hex()[:24]


def admit(data: dict[str, Any]) -> Network:
    """Check a network that a browser sent, and keep it for a while."""
    network = convert.from_json(data, limits.NETWORK_FILE)
    with _lock:
        _known[name_of(network)] = network
        while len(_known) > _MOST:
            _known.popitem(last=False)
    return network


def find(name: str) -> Network:
    with _lock:
        if name not in _known:
            raise Unknown(name[:100])
        _known.move_to_end(name)
        return _known[name]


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
