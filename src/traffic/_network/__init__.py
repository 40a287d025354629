"""Network, and what is computed from one. join/ makes its data, and model/ defines it."""
