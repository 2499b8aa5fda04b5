"""The table of pages, by path. A new page is one module and one entry here.

A page has a `TITLE` and a `layout()`, which may take the address as an `addresses.Link`. Its
callbacks use `dash.callback`. It may list `SHORTCUTS` for presenter mode, and set `HAS_LIVE_VIEW`.
"""

from types import ModuleType

from . import explore, fit, lessons, paper, phase

PAGES: dict[str, ModuleType] = {
    "": explore,
    "phase-diagram": phase,
    "fit": fit,
    "paper": paper,
    "lessons": lessons,
}
