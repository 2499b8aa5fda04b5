"""Three steps for a first visit, in a strip above the panels. The browser remembers the step."""

from typing import Any

from dash import Input, Output, State, callback, ctx, dcc, html
from dash.development.base_component import Component

from ..controls.widgets import attributes
from ..server.callbacks import checked

STEPS = (
    (
        "Watch.",
        "People learn words from each other. The lines follow the group; each dot is a person.",
    ),
    ("Meddle.", "Click or tap a person to teach her the other word. Does it spread, or die out?"),
    ("Make it a crowd.", "Drag the Speakers slider to 100. Can so many still agree on one word?"),
)


def layout() -> Component:
    strip = [
        html.P(id="welcome-text", role="status"),
        html.Button(id="welcome-next", className="button"),
        html.Button(
            "×", id="welcome-close", className="button bare", **attributes(aria_label="Dismiss")
        ),
        dcc.Store("welcome-step", storage_type="local"),
    ]
    return html.Aside(strip, id="welcome", hidden=True, **attributes(aria_label="First steps"))


@callback(
    Output("welcome-step", "data"),
    Output("welcome", "hidden"),
    Output("welcome-text", "children"),
    Output("welcome-next", "children"),
    Input("welcome-next", "n_clicks"),
    Input("welcome-close", "n_clicks"),
    State("welcome-step", "data"),
)
@checked(cached=True)
def show_welcome(_next: Any, _close: Any, stored: Any) -> tuple[int, bool, list[Any], str]:
    step = stored if type(stored) is int and stored >= 0 else 0
    step = len(STEPS) if ctx.triggered_id == "welcome-close" else step + bool(ctx.triggered_id)
    if step >= len(STEPS):
        return len(STEPS), True, [], ""
    title, text = STEPS[step]
    count = html.Span(f"{step + 1} of {len(STEPS)}", className="count")
    return (
        step,
        False,
        [count, html.B(title), " ", text],
        "Next" if step < len(STEPS) - 1 else "Done",
    )
