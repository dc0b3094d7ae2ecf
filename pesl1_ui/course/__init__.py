"""The steps, their questions and the problem set, which the pages Lesson and Teach and the static site share.

Each module of `steps` holds one step's text and experiment. `lesson.py` makes a lesson of some of them.
"""
