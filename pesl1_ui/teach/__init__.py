"""The Teach page: an instructor chooses steps, and gets their links, a run sheet and a problem set."""
