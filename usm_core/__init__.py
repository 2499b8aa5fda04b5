"""The Utterance Selection Model of language change.

The names exported here are the public interface; submodules may change between releases.
"""

from importlib import import_module
from typing import TYPE_CHECKING

from .support.errors import ScenarioError as ScenarioError
from .version import __version__ as __version__

if TYPE_CHECKING:
    from .engines.roots import square_root as square_root
    from .engines.schemes import wright_fisher as wright_fisher
    from .experiments.paper import reproduce as reproduce
    from .experiments.result import Result as Result
    from .experiments.simulation import simulate as simulate
    from .experiments.sweeps import SweepResult as SweepResult
    from .experiments.sweeps import sweep as sweep
    from .fitting.result import FitResult as FitResult
    from .fitting.running import fit as fit
    from .networks.readers import read_network as read_network
    from .scenario import Scenario as Scenario
    from .theory import Moments as Moments
    from .theory import Prediction as Prediction
    from .theory import exact_moments as exact_moments
    from .theory import exact_q_star as exact_q_star
    from .theory import predict as predict
    from .theory.forecasts import Forecast as Forecast
    from .theory.forecasts import forecast as forecast
    from .theory.s_curve import s_curve as s_curve
else:
    # Each name loads on first use, so that `usm --help` does not wait for NumPy.
    _NAMES = {
        ".engines.roots": ["square_root"],
        ".engines.schemes": ["wright_fisher"],
        ".experiments.paper": ["reproduce"],
        ".experiments.sweeps": ["SweepResult", "sweep"],
        ".fitting.result": ["FitResult"],
        ".fitting.running": ["fit"],
        ".theory.forecasts": ["Forecast", "forecast"],
        ".networks.readers": ["read_network"],
        ".experiments.result": ["Result"],
        ".scenario": ["Scenario"],
        ".experiments.simulation": ["simulate"],
        ".theory": ["Moments", "Prediction", "exact_moments", "exact_q_star", "predict", "s_curve"],
    }
    _HOMES = {name: module for module, names in _NAMES.items() for name in names}
    __all__ = ["ScenarioError", "__version__", *_HOMES]

    def __getattr__(name):
        if name not in _HOMES:
            raise AttributeError(f"module {__name__!r} has no attribute {name!r}")
        return getattr(import_module(_HOMES[name], __name__), name)

    def __dir__():
        return sorted({*globals(), *__all__})
