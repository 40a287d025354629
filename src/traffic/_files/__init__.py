"""Bytes, encodings and the grader format, in plain buffers. Nothing here knows a Network."""
