# The sound level meter budget, with its five empirical terms derived from a fleet's verification results.
# The two tables hold the 22 meters of R. Payne, "Uncertainties associated with the use of a sound level meter",
# NPL, April 2004. Put your own meters in their columns, and run: validator budget fleet.yaml
format: 1
title: Sound level meter, from the verification of 22 meters
template: sound-level-meter
options: {time_weighting: slow, observer: present, range_change: "yes"}

# Each takes the place of the template's component of the same name. The spread about zero keeps a bias in.
components:
  - name: frequency weighting
    repeats: {file: a_weighting.csv, total_less: ideal}     # each meter's total of a flat spectrum, less the ideal
    spread: about-zero
  - name: linearity, reference range
    repeats: {file: factors.csv, rows: [reference_range_negative, reference_range_positive]}
    spread: about-zero
  - name: linearity, other ranges
    repeats: {file: factors.csv, rows: [other_ranges_negative, other_ranges_positive]}
    spread: about-zero
    when: {range_change: "yes"}
  - name: detector
    repeats: {file: factors.csv, rows: rms}
    spread: about-zero
  - name: time weighting
    repeats: {file: factors.csv, rows: time_slow}
    spread: about-zero
    when: {time_weighting: slow}
  - name: time weighting
    repeats: {file: factors.csv, rows: time_fast}
    spread: about-zero
    when: {time_weighting: fast}
