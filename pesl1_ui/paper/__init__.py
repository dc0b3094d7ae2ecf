"""The ten figures of Cetin and Tofighi's note, drawn anew for print. Nothing here needs a server or a browser.

matplotlib is imported only when a figure is drawn, so that the app's server never loads it.
"""

from .bundle import FORMATS, Written, write_bundle, write_figures, zip_bundle, zip_new_bundle

__all__ = ["FORMATS", "Written", "write_bundle", "write_figures", "zip_bundle", "zip_new_bundle"]
