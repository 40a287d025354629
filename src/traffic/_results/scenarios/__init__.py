"""One tree with many sets of fans: their table, their scale, and their peaks."""
