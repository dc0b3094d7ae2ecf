"""A problem set for a lesson: a sheet and its key, as HTML or LaTeX, and a question bank for Moodle.

`contents.py` draws the questions, `papers.py` lays them out as a sheet or a key, and one module writes each format.
"""
