"""Network and its parts: labels and weights turned into int64, and answers turned back."""
