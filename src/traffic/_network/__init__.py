"""Network and what works on it: labels and weights turned into int64, and answers turned back."""
