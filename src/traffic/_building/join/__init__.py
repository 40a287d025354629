"""Columns of labels and weights joined into a network, and the checks on what may be misread."""
