"""The public Network, and its grader files."""
