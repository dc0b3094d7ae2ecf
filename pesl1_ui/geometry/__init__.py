"""The Geometry page: projections of a vector that is short enough to draw or to work by hand."""
