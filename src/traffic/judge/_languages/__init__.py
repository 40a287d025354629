"""A source file in each language, made into a command that can be run."""
