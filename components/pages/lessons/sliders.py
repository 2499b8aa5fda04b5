"""The form, with its sliders set apart so that a step can show one while the rest is folded.

They are the form's own rows and not copies, so there is nothing to keep in step.
"""

from dash import html, set_props
from dash.development.base_component import Component

from .. import live
from .setups import SLIDERS


def layout() -> list[Component]:
    form = live.form_layout(folded=True)
    rows = []
    for name in SLIDERS:
        rows.append(html.Div(form[f"{name}-control"], id=f"lesson-slider-{name}"))
        del form[f"{name}-control"]
    return [form, html.Div(rows, id="lesson-sliders")]


def offer(slider: str | None) -> None:
    """From within a callback, show this slider and no other."""
    for name in SLIDERS:
        set_props(f"lesson-slider-{name}", {"className": "offered" if name == slider else ""})
