"""Compiled loops that release the GIL. Those here are over trees, and text/ has the others."""
