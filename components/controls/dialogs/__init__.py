"""Files and links in and out: the dialogs that every page has.

A page says what it shows by having a store "on-screen" with a `saving.Run`, and hears of an opened
file by having a store with the id `opening.listener(NAME)`.
"""

from dash.development.base_component import Component

from . import export, opening, share


def layout() -> list[Component]:
    return [*opening.layout(), *share.layout(), *export.layout()]
