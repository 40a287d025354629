"""Columns of labels and weights joined into a network, with notes on what may be misread."""
