"""The Lesson page: the steps of `course`, one at a time, to read or to project."""
