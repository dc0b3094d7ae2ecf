"""What this app is, what the note says, and how to cite both."""

import streamlit as st

from pesl1_core import __version__

NAME = "PES-ℓ1"
ARXIV = "[arXiv:1406.2528](https://arxiv.org/abs/1406.2528)"

TEXT = f"""
**{NAME}, version {__version__},** teaches a lecture note on denoising. Its name stands for projection onto the
epigraph set of the ℓ1 norm.

**What the note says.** A soft threshold on a band of wavelet coefficients is the same as a projection onto an
ℓ1-ball, the set of vectors whose magnitudes add up to at most d. A projection onto the cone made of all such balls
picks d, and with it the threshold, without an estimate of the noise. The number of bands follows from the signal's
bandwidth, which is read off its spectrum.

**To cite the note:** A. E. Cetin and M. Tofighi, “Denosing Using Wavelets and Projections onto the L1-Ball”
(so spelt), {ARXIV}, 2014.

**To cite the software:** The {NAME} project, “{NAME}”, version {__version__}. Its source has a `CITATION.cff`.
"""


def popover() -> None:
    """The button and its panel, which is drawn only while open."""
    panel = st.popover("About", key="about", on_change="rerun")
    if panel.open:
        panel.container(key="about-text").markdown(TEXT)
