"""The Utterance Selection Model of language change.

The names exported here are the public interface; submodules may change between releases.
"""

from .engines.roots import square_root
from .engines.schemes import wright_fisher
from .errors import ScenarioError
from .experiments.paper import reproduce
from .experiments.sweeps import SweepResult, sweep
from .networks.readers import read_network
from .result import Result
from .scenario import Scenario
from .simulation import simulate
from .theory import Moments, Prediction, exact_moments, exact_q_star, predict, s_curve
from .version import __version__

__all__ = [
    "Moments",
    "Prediction",
    "Result",
    "Scenario",
    "ScenarioError",
    "SweepResult",
    "__version__",
    "exact_moments",
    "exact_q_star",
    "predict",
    "read_network",
    "reproduce",
    "s_curve",
    "simulate",
    "square_root",
    "sweep",
    "wright_fisher",
]
