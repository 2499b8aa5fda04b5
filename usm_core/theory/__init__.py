"""What can be known without simulating."""

from .closed_forms import Prediction, critical_q, predict

__all__ = ["Prediction", "critical_q", "predict"]
