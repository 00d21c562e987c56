"""A package per ETA, with its committed grids and its recipe."""
