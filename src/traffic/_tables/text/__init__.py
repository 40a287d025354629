"""What only delimited text needs: its encoding, header, separator and rows."""
