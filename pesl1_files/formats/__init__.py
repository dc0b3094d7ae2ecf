"""From a file's bytes to arrays or a grid of cells, one module a format."""
