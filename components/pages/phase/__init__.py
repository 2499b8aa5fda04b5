"""The Phase diagram page: the diagram measured cell by cell, and sweeps of one parameter."""

from .callbacks import install
from .page import TITLE, layout

__all__ = ["TITLE", "install", "layout"]
