"""What is shown of a network, and what is folded."""
