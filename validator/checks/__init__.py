"""Results to findings and verdicts. Everything here sees one submission and the protocol, and nothing else."""
