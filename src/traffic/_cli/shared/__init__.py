"""What all commands share: their input, the console, signals, and safe cells of CSV."""
