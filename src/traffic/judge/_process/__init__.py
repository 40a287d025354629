"""One process under limits, and the faults of the machine that it runs on."""
