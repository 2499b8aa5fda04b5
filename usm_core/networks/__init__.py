"""Who talks to whom: the network, the families that generate one, and classes of speakers."""

from .classes import GROUPINGS, Classes, group, members_of
from .families import FAMILIES, generate
from .families.family import FamilyParameters
from .network import Network, Regular

__all__ = [
    "FAMILIES",
    "GROUPINGS",
    "Classes",
    "FamilyParameters",
    "Network",
    "Regular",
    "generate",
    "group",
    "members_of",
]
