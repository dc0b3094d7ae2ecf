"""The app as a folder of static files: what `pesl1 site` writes.

The pages' own code runs once for each combination of settings, and what it would show is saved. So the site has no
text, figure or mathematics of its own. `build.py` is the place to start reading.
"""
