"""Compiled loops over int64 buffers. They release the GIL, and know nothing of labels."""
