"""Compiled loops over text and keys: reading, writing, hashing and numbering them."""
