format: 1
standard: Synthetic
provenance: Made up.
tables:
  level:
    unit: dB
    rows:
      - {at: 250, limit: 0.3, max_uncertainty: 0.2}
      - {above: 250, upper: 0.3, lower: -0.2}
