"""A network's results as text, JSON and CSV."""
