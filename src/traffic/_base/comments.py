"""The kinds of comment in delimited text, each of which includes the one before.

The less a line looks like a comment, the more evidence it takes to pass it over. Each pattern
matches a whole line, in Python and in Arrow.
"""

_REST = r"[^\r\n]*"
_SPACE = r"[^\S\r\n]"

# "# note". No name starts so. If it has a whole row of cells, that is always a doubt.
PLAIN = rf"#({_SPACE}{_REST})?"

# Also "## note". It is passed over unless it has a whole row of cells. Above a table with no
# header, and between spaces, it is passed over even then.
CLEAR = rf"#(({_SPACE}|#){_REST})?"

# Also "#note", but not "#1". It says nothing of the separator. With no header, it is passed over
# unless it has a whole row of cells. Below a header it may be a damaged row, and is an error.
LIKELY = rf"#([^\d\r\n]{_REST})?"

# Also "#1". It is the header only if no other line is.
POSSIBLE = rf"#{_REST}"

# How a comment starts in any format. A whole row that starts so may be either.
# Each has one byte or two, which is as many as `arrow.starts_with` compares.
MARKS = ("#", ";", "%", "!", "//", "--")
