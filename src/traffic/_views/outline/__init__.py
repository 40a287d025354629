"""The outline: a forest hung from its roots, as a table and as a few lines of text."""
