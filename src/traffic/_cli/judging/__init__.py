"""The options and the reports of the commands that judge a solution."""
