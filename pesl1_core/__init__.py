"""Denoising with wavelets and projections onto the ℓ1-ball, after Cetin and Tofighi (arXiv:1406.2528).

The names in `__all__` are the public interface. Submodules are internal and may change.
"""

from .bandwidth import Bandwidth, estimate_bandwidth
from .denoising import denoise
from .experiments.table1 import reproduce_table
from .files import Measurements, ReadError, read_measurements
from .methods.registry import METHODS
from .methods.rules import NoisyBand
from .methods.threshold_rule import threshold_rule
from .projections import Projection, project_epigraph, project_l1_ball, project_two_step
from .results import Advice, Alternative, Band, NoiseEstimate, Result
from .signals import SIGNALS, add_noise, make_signal, snr

__version__ = "0.2.0"

__all__ = [
    "METHODS",
    "SIGNALS",
    "Advice",
    "Alternative",
    "Band",
    "Bandwidth",
    "Measurements",
    "NoiseEstimate",
    "NoisyBand",
    "Projection",
    "ReadError",
    "Result",
    "add_noise",
    "denoise",
    "estimate_bandwidth",
    "make_signal",
    "project_epigraph",
    "project_l1_ball",
    "project_two_step",
    "read_measurements",
    "reproduce_table",
    "snr",
    "threshold_rule",
]
