"""What can be known without simulating."""

from .closed_forms import Prediction, critical_q, predict
from .exact import Moments, exact_moments, exact_q_star
from .s_curve import s_curve

__all__ = [
    "Moments",
    "Prediction",
    "critical_q",
    "exact_moments",
    "exact_q_star",
    "predict",
    "s_curve",
]
