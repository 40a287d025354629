"""What every layer uses: errors, limits, types and rules of spelling."""
