"""Who talks to whom: the network, the families that generate one, and classes of speakers."""

from .classes import Classes, by_degree
from .families import FAMILIES, generate
from .families.family import Shape
from .network import Network

__all__ = ["FAMILIES", "Classes", "Network", "Shape", "by_degree", "generate"]
