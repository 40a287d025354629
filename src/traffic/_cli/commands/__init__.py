"""A module for each command, with `define(parser)` and `run(args)`. None imports another."""
