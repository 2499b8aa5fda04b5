"""The Lessons page: predict, watch the simulation, and read what happened."""

from .callbacks import install, serve
from .page import TITLE, layout

__all__ = ["TITLE", "install", "layout", "serve"]
