"""The settings that a click on the phase diagram asks for."""

from usm_core import Scenario
from usm_core.networks import FamilyParameters
from usm_core.scenario.spelling import spell

from ..server import limits, uploads
from ..server.messages import Texts
from .form import CONTROLS


def edits_for_point(scenario: Scenario, r: float, q: float) -> Texts:
    """Reach (r, q) on the phase diagram by moving N, and then λ and L where N runs out."""
    family = uploads.family_of(scenario.network)
    sizes = CONTROLS["N"].stops
    N = int(min(max(2 * round(scenario.lam / (scenario.L * r) / 2), sizes[0]), sizes[-1]))
    N = family.nearest(FamilyParameters(N, k=1), limits.EDGES).N
    lam, L = scenario.lam, scenario.L
    if not 0.9 < lam / (L * N * r) < 1.1:
        least = CONTROLS["lam"].stops[0]
        L = min(max(L, round(least / (r * N))), max(1, int(1 / (r * N))), limits.LARGEST["L"])
        lam = min(max(r * L * N, least), 1)
    rounded = {"lam": lam, "q": min(q, CONTROLS["q"].stops[-1])}
    edits = {name: spell(float(f"{value:.2g}")) for name, value in rounded.items()}
    return edits | {"N": str(N), "L": str(L)} | ({"lam": spell(lam)} if lam == scenario.lam else {})
