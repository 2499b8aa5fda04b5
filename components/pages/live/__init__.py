"""The Explore page: sliders on one side, and the model running live on the other."""

from .callbacks import install
from .page import TITLE, layout

__all__ = ["TITLE", "install", "layout"]
