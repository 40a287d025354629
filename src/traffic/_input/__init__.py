"""Anything array-like to checked int64."""
