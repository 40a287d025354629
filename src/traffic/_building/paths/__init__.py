"""Paths and levels made into a network, with their total rows."""
