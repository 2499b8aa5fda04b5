"""The theory in plain words: what will happen, and when not to trust that."""

import math

import numpy as np

from ..scenario import erosion_notice, matrix_of, perception_biases
from .assessment import Assessment
from .closed_forms import beta_parameters, critical_q, noise_strength, predict_on
from .exact import UNIFORM_VARIANCE, matching_beta
from .s_curve import unmet_need

#: After this many relaxation times, 5 % of the start is remembered.
SETTLED = 3
#: The mean field is called far off when it misses by more than this factor.
FAR = 1.25

EMERGE, NONE = "Conventions emerge", "No convention emerges"


def verdict(a: Assessment) -> tuple[str, str]:
    """One sentence, as a headline and the reason that follows its colon."""
    if perception_biases(a.scenario):
        return _under_selection(a)
    if special := _special_case(a):
        return special
    if not (a.moments or (a.prediction and a.prediction.concentration)):
        return "No prediction", "no theory here covers these settings, so watch the run."
    return _by_variant(a) if a.scenario.q is None else _against_q_star(a, a.scenario.q)


def boundary_caveat(a: Assessment) -> str | None:
    """Why no boundary in the plane of r and q decides this scenario, if none does."""
    s = a.scenario
    if biases := perception_biases(s):
        return f"The neutral theory does not apply under {biases[0]}."
    if s.h == 0 or a.is_divided:
        return "No boundary applies: not everyone hears of everyone."
    if s.q == 0 and s.lam == s.h == 1:
        return "No boundary applies: speakers can swap variants for ever."
    if not a.moments and not a.prediction:
        return "The mean field's boundary does not apply under prestige."
    if mean_field_misleads(a) and (a.q_star is None or _emerges(a) != ((s.q or 0) < a.q_star)):
        return "No boundary was found that decides these settings."
    return None


def mean_field_misleads(a: Assessment) -> bool:
    """Whether the mean field's boundary puts the scenario on the other side than the verdict."""
    s = a.scenario
    if not (a.moments and s.q) or _special_case(a):
        return False
    return _emerges(a) != bool(s.q < critical_q(noise_strength(s), s.V))


def _emerges(a: Assessment) -> bool:
    return verdict(a)[0] == EMERGE


def _under_selection(a: Assessment) -> tuple[str, str]:
    s = a.scenario
    if not unmet_need(s, a.network):
        return (
            f"Variant {s.favoured} is favoured",
            "once it is in use, it spreads along an S-curve.",
        )
    reason = "the neutral theory and its q* do not apply, so watch the run."
    if s.selection < 0:
        return f"Variant {s.favoured} is eroded", "it is misheard even where everyone uses it."
    if s.selection:
        return f"Variant {s.favoured} is favoured", reason
    return f"The {'commoner' if s.regularisation > 0 else 'rarer'} variant is favoured", reason


def _special_case(a: Assessment) -> tuple[str, str] | None:
    s, M = a.scenario, matrix_of(a.scenario)
    if s.h == 0:
        return "No shared convention", "with h = 0, speakers listen only to themselves."
    if a.is_divided:
        parts = a.network.components.max() + 1
        return "No shared convention", f"the network falls into {parts:,} parts that never meet."
    if np.trace(M) == s.V and s.lam == s.h == 1:
        return "No sure convention", "with λ = 1 and h = 1, speakers can swap variants for ever."
    if np.trace(M) == s.V:
        return "One convention wins for good", "at q = 0, a lost variant stays lost."
    if np.allclose(M, M[:, :1], rtol=0, atol=1e-12) and M.max() < 1:
        return NONE, "errors drown all speech, so beliefs settle at a fixed mix."
    for v in range(s.V):
        if M[v, v] == 1 and M[v].min() > 0:
            return f"Variant {v + 1} wins for good", "every error leads toward it and none away."
    return None


def _by_variant(a: Assessment) -> tuple[str, str]:
    matched = a.moments and matching_beta(a.moments.mean, a.moments.variance)
    alphas = matched or (a.prediction and a.prediction.concentration) or ()
    rare = [str(v + 1) for v, alpha in enumerate(alphas) if alpha < 1]
    if len(rare) == a.scenario.V:
        return EMERGE, "errors are too rare to keep any variant in use."
    if rare:
        return "Conventions are one-sided", f"variant {', '.join(rare)} keeps dying out."
    return NONE, "errors keep every variant in use."


def _against_q_star(a: Assessment, q: float) -> tuple[str, str]:
    p = a.prediction
    if a.moments:
        emerge, q_star = a.moments.variance > UNIFORM_VARIANCE, a.q_star
        name, basis = "this network's q*", " (variance criterion)"
    else:
        assert p
        emerge, q_star = p.regime == "U-shaped", p.q_star
        name, basis = "the mean field's q*", ""
    if q_star is None:
        side = "above" if emerge else "below"
        return EMERGE if emerge else NONE, f"no q* was found, and the variance is {side} 1/12."
    if emerge and q > q_star:
        return "No lasting convention", f"at q = {q:.3g}, most tokens come out wrong."
    digits = next((n for n in range(2, 8) if f"{q:.{n}g}" != f"{q_star:.{n}g}"), 2)
    reason = f"q = {q:.{max(digits, 3)}g} is {'below' if emerge else 'above'} {name} = "
    reason += f"{q_star:.{digits}g}{basis}"
    if p and not 1 / FAR < p.q_star / q_star < FAR:
        reason += f"; the mean field's {p.q_star:.2g} is far off"
    return EMERGE if emerge else NONE, f"{reason}."


def notes(a: Assessment, variant: int = 1) -> list[str]:
    """What the curves are, or why there are none."""
    p, found = a.mean_field, list(a.gaps)
    if perception_biases(a.scenario):
        found = ["No theory here covers selection or regularisation."]
        if a.scenario.selection < 0:
            found.append(erosion_notice(a.scenario))
        elif a.scenario.selection and (need := unmet_need(a.scenario, a.network)):
            found.append(f"The S-curve needs {need}.")
    if a.prediction and not p:
        found.append("The mean field does not apply: not everyone hears of everyone.")
    elif p and p.concentration is None:
        found.append("The stationary density has no closed form for this M.")
    elif p and p.concentration and math.isinf(max(p.concentration)):
        found.append("No density: without noise the mean field settles on a single point.")
    elif p and not beta_parameters(p, variant):
        found.append("No density: a variant that is lost does not come back.")
    elif p and a.scenario.order == "bs" and np.diag(matrix_of(a.scenario)).min() < 0.97:
        found.append("The mean field's Beta is for sample-then-bias, and too narrow here.")
    elif p or a.moments:
        found.append("Beta curves are approximations.")
    if a.moments and a.scenario.schedule == "sweep":
        found.append("Exact moments assume the random schedule.")
    return found


def warnings(a: Assessment) -> list[str]:
    """Reasons why runs at time T may not look like the stationary density."""
    T = a.scenario.T
    relaxation = a.prediction.relaxation_time if a.prediction else _relaxation_time(a)
    if not T < SETTLED * relaxation < math.inf:
        return []
    return [
        f"Not stationary yet: T = {T:,} is under {SETTLED} relaxation times of "
        f"{relaxation:,.0f} updates each."
    ]


def _relaxation_time(a: Assessment) -> float:
    """With prestige, errors still set the time scale. With selection it is unknown."""
    if perception_biases(a.scenario):
        return math.inf
    return predict_on(a.scenario.replace(prestige=None), a.network).relaxation_time
