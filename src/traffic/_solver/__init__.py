"""The choice of kernel, and why input has no answer. Nothing here loads NumPy."""
