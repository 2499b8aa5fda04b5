"""The phase diagram: where in the plane of noise r and error rate q conventions emerge."""

import math
import textwrap

import numpy as np

from ..scenario import Scenario, non_neutral_parameters
from ..theory import critical_q
from ..theory.assessment import Assessment
from ..theory.closed_forms import noise_strength
from ..theory.verdict import boundary_caveat, mean_field_misleads
from .style import CONVENTION_COLOUR, ENGINE_STYLES, EXACT_LINE, Spec, axis, figure, translucent

LEAST_R, LEAST_Q = 1e-6, 1e-7


def diagram(V: int = 2, point: tuple[float, float | None] | None = None) -> Spec:
    """The boundary q*(r) for V variants, with the point (r, q) marked if it is given.

    A q of None, for errors that no single rate describes, marks r alone.
    """
    r_now, q_now = point or (1.0, None)
    least_r = min(LEAST_R, max(r_now / 3, 1e-16))
    least_q = min(LEAST_Q, max((q_now or 1) / 3, 1e-16))
    r = np.geomspace(least_r, 1, 60)
    line = {"type": "scatter", "mode": "lines", "hoverinfo": "skip", "x": r}
    traces: list[Spec] = [
        line
        | {
            "name": "q*(r)",
            "y": critical_q(r, V),
            "line": {"width": 2},
            "fill": "tozeroy",
            "fillcolor": translucent(CONVENTION_COLOUR, 0.12),
        },
        line
        | {
            "name": {2: "r / 2", 3: "r"}.get(V, f"{(V - 1) / 2:g} r"),
            "y": (V - 1) * r / 2,
            "line": {"width": 1.2, "dash": "dash"},
        },
    ]
    if V == 2:
        traces.append(_examples())
    if point:
        traces.append(_here(r_now, q_now, least_q, V))
    log = {"type": "log", "exponentformat": "power", "dtick": 1 if least_r == LEAST_R else 2}
    return figure(
        traces,
        xaxis=axis("noise r = λ / (L N)", range=[math.log10(least_r), 0], **log),
        yaxis=axis("error rate q", range=[math.log10(least_q), 0], **log | {"dtick": 2}),
        annotations=[
            _region("<b>No convention</b><br>bell-shaped", 0.03, 0.95, "left"),
            _region("<b>Conventions emerge</b><br>U-shaped", 0.97, 0.06, "right"),
        ],
    )


def for_scenario(a: Assessment) -> Spec:
    """The diagram with the scenario's point, and an empty trace for its network's own boundary.

    The shaded region is the one that the verdict rests on.
    """
    scenario = a.scenario
    r = noise_strength(scenario)
    spec = diagram(scenario.V, (r, scenario.q))
    mean_field, *_, here = spec["data"]
    # The exported table keeps the paper's name for r.
    r_title, q_title = (spec["layout"][name]["title"] for name in ("xaxis", "yaxis"))
    spec["layout"]["meta"] = {"axes": [r_title["text"], q_title["text"]]}
    r_title["text"] = "strength of drift r = λ / (L N)"
    if caveat := boundary_caveat(a):
        # In the half that the point is not in.
        is_high = (scenario.q or 0) > math.sqrt(LEAST_Q)
        note = _region(
            "<br>".join(textwrap.wrap(caveat, 32)), 0.5, 0.1 if is_high else 0.9, "center"
        )
        return {"data": [here], "layout": spec["layout"] | {"annotations": [note]}}
    own = own_boundary()
    if names := non_neutral_parameters(scenario):
        mean_field["name"] = f"q*(r), no {names[0]}"
    if mean_field_misleads(a):
        shading = {key: mean_field.pop(key) for key in ("fill", "fillcolor")}
        own |= shading | {"name": "conventions emerge on this network"}
        # Between its own points the line is straight, and could pass on the wrong side.
        own["meta"]["through"] = {"r": r, "q": a.q_star}
        mean_field["name"] = "mean field's q*"
        return {"data": [mean_field, own, here], "layout": spec["layout"] | {"annotations": []}}
    spec["data"].insert(2, own)
    return spec


def own_boundary() -> Spec:
    """Empty: its points are slow to compute, so a page adds them as they come."""
    trace = {"type": "scatter", "mode": "lines", "name": "this network", "hoverinfo": "skip"}
    return trace | {"x": [], "y": [], "meta": {"own": True}, "line": EXACT_LINE}


def _examples() -> Spec:
    examples = [Scenario(N=10), Scenario(N=100)]
    return {
        "type": "scatter",
        "mode": "markers+text",
        "name": "the paper's examples",
        "showlegend": False,
        "x": [noise_strength(s) for s in examples],
        "y": [s.q for s in examples],
        "text": [f"  paper, N = {s.N}  " for s in examples],
        "textposition": ["middle right", "middle left"],
        "textfont": {"size": 11},
        "cliponaxis": False,
        "marker": {"symbol": "diamond", "size": 7},
        "hovertemplate": "%{text}<extra></extra>",
    }


def _here(r: float, q: float | None, least_q: float, V: int) -> Spec:
    colour = ENGINE_STYLES["usm"][1]
    trace = {"type": "scatter", "name": "you are here", "cliponaxis": q is None}
    if q is None:
        return trace | {"mode": "lines", "x": [r, r], "y": [least_q, 1], "line": {"color": colour}}
    return trace | {
        "mode": "markers+text",
        "showlegend": False,
        "text": ["<b>you are here</b>"],
        "textfont": {"color": colour},
        # Away from the boundary, unless that would leave the frame.
        "textposition": "bottom center"
        if 10 * least_q < q < critical_q(r, V) or q > 0.1
        else "top center",
        "x": [r],
        # A logarithmic axis has no zero, so an arrow on the lower edge points to it.
        "y": [max(q, least_q)],
        "marker": {
            "symbol": "circle" if q >= least_q else "triangle-down",
            "size": 16,
            "color": translucent(colour, 0.35),
            "line": {"color": colour, "width": 2.5},
        },
        "hovertemplate": f"r = {r:.3g}, q = {q:.3g}<extra></extra>",
    }


def _region(text: str, x: float, y: float, align: str) -> Spec:
    return {
        "text": text,
        "x": x,
        "y": y,
        "xref": "paper",
        "yref": "paper",
        "align": align,
        "bgcolor": "rgba(0,0,0,0)",
    }
