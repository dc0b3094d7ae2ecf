"""Measurements of speed, quality and load; each module runs with `python -m benchmarks.NAME`."""
