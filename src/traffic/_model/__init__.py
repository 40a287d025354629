"""What a network is made of: labels, weights and roads, and the trees that they form."""
