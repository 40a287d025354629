"""What the commands share: their options, their input, and the forms of their output."""
