"""What the views show of a tree, and what they fold away."""
