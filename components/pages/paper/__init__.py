"""The Paper page: each of the paper's figures, computed when it is asked for."""

from .callbacks import install
from .page import TITLE, layout

__all__ = ["TITLE", "install", "layout"]
