"""Bytes to a grid of cells that keep their text and position, and the grid to results."""
