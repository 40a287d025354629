"""What is computed from a network."""
