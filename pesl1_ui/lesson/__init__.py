"""The Lesson page: the note in short steps. Each module of `steps` holds one step's text and experiment."""
