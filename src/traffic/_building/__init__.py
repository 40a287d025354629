"""Columns, paths and graphs made into the model of a network, with their checks."""
