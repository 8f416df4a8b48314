# yaml-language-server: $schema=../../schemas/limits.json
format: 1
standard: "IEC 61672-1:2013, Electroacoustics - Sound level meters - Part 1: Specifications"
provenance: >-
  From one transcription of Table 3 (the phonometry project); class 1 agrees with a second transcription. The figures
  have not been checked against the standard itself.

# The deviation of a frequency weighting from its design goal, by nominal frequency in hertz.
# A row with no "lower" has no lower limit.
tables:
  class-1/frequency-weighting:
    title: IEC 61672-1:2013 class 1
    source: Table 3, with the standard's maximum permitted uncertainties
    unit: dB
    rows:
      - {at: 10, upper: 3.0, max_uncertainty: 0.60}
      - {at: 12.5, upper: 2.5, max_uncertainty: 0.60}
      - {at: 16, upper: 2.0, lower: -4.0, max_uncertainty: 0.60}
      - {at: 20, limit: 2.0, max_uncertainty: 0.60}
      - {at: 25, upper: 2.0, lower: -1.5, max_uncertainty: 0.60}
      - {at: 31.5, limit: 1.5, max_uncertainty: 0.60}
      - {from: 40, to: 80, limit: 1.0, max_uncertainty: 0.60}
      - {from: 100, to: 800, limit: 1.0, max_uncertainty: 0.60}
      - {at: 1000, limit: 0.7, max_uncertainty: 0.60}
      - {at: 1250, limit: 1.0, max_uncertainty: 0.60}
      - {from: 1600, to: 2000, limit: 1.0, max_uncertainty: 0.60}
      - {from: 2500, to: 3150, limit: 1.0, max_uncertainty: 0.60}
      - {at: 4000, limit: 1.0, max_uncertainty: 0.60}
      - {at: 5000, limit: 1.5, max_uncertainty: 0.70}
      - {at: 6300, upper: 1.5, lower: -2.0, max_uncertainty: 0.70}
      - {at: 8000, upper: 1.5, lower: -2.5, max_uncertainty: 0.70}
      - {at: 10000, upper: 2.0, lower: -3.0, max_uncertainty: 0.70}
      - {at: 12500, upper: 2.0, lower: -5.0, max_uncertainty: 1.00}
      - {at: 16000, upper: 2.5, lower: -16.0, max_uncertainty: 1.00}
      - {at: 20000, upper: 3.0, max_uncertainty: 1.00}

  class-2/frequency-weighting:
    title: IEC 61672-1:2013 class 2
    source: Table 3, with the standard's maximum permitted uncertainties
    unit: dB
    rows:
      - {at: 10, upper: 5.0, max_uncertainty: 0.60}
      - {at: 12.5, upper: 5.0, max_uncertainty: 0.60}
      - {at: 16, upper: 5.0, max_uncertainty: 0.60}
      - {at: 20, limit: 3.0, max_uncertainty: 0.60}
      - {at: 25, limit: 3.0, max_uncertainty: 0.60}
      - {at: 31.5, limit: 3.0, max_uncertainty: 0.60}
      - {from: 40, to: 80, limit: 2.0, max_uncertainty: 0.60}
      - {from: 100, to: 800, limit: 1.5, max_uncertainty: 0.60}
      - {at: 1000, limit: 1.0, max_uncertainty: 0.60}
      - {at: 1250, limit: 1.5, max_uncertainty: 0.60}
      - {from: 1600, to: 2000, limit: 2.0, max_uncertainty: 0.60}
      - {from: 2500, to: 3150, limit: 2.5, max_uncertainty: 0.60}
      - {at: 4000, limit: 3.0, max_uncertainty: 0.60}
      - {at: 5000, limit: 3.5, max_uncertainty: 0.70}
      - {at: 6300, limit: 4.5, max_uncertainty: 0.70}
      - {at: 8000, limit: 5.0, max_uncertainty: 0.70}
      - {at: 10000, upper: 5.0, max_uncertainty: 0.70}
      - {at: 12500, upper: 5.0, max_uncertainty: 1.00}
      - {at: 16000, upper: 5.0, max_uncertainty: 1.00}
      - {at: 20000, upper: 5.0, max_uncertainty: 1.00}
