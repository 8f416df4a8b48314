# yaml-language-server: $schema=../../schemas/budget.json
format: 1
title: Uncertainty associated with the use of a sound level meter
provenance: >-
  R. Payne, "Uncertainties associated with the use of a sound level meter", NPL, April 2004. Below 2 kHz the report's
  text gives directivity as 0 and its totals use 0.14 dB, as here. Its Table 5 misprints the slow time weighting
  as 0.19 dB.
unit: dB
report: {decimals: 1}

# The first choice of each option is the default.
options:
  time_weighting: [slow, fast]
  observer: [present, absent]
  range_change: ["yes", "no"]
  spectrum: [a-weighted, bands]

components:
  - {name: adjustment, group: operation, value: 0.05, distribution: rectangular}
  - {name: calibrator, group: operation, value: 0.05, divisor: 2}
  - {name: frequency weighting, group: operation, value: 0.07, when: {spectrum: a-weighted}}
  - name: frequency weighting
    group: operation
    value: {31.5: 0.21, 63: 0.16, 125: 0.11, 250: 0.08, 500: 0.06, 1000: 0.07, 2000: 0.07, 4000: 0.10, 8000: 0.13, 12500: 0.12}
    when: {spectrum: bands}
  - {name: "linearity, reference range", group: operation, value: 0.10}
  - {name: "linearity, other ranges", group: operation, value: 0.17, when: {range_change: "yes"}}
  - {name: detector, group: operation, value: 0.19}
  - {name: resolution, group: operation, value: 0.05, distribution: rectangular}
  - {name: time weighting, group: operation, value: 0.22, when: {time_weighting: slow}}
  - {name: time weighting, group: operation, value: 0.27, when: {time_weighting: fast}}

  - {name: directivity, group: in use, value: 0.14, distribution: triangular, when: {spectrum: a-weighted}}
  - name: directivity
    group: in use
    value: {31.5: 0.14, 63: 0.14, 125: 0.14, 250: 0.14, 500: 0.14, 1000: 0.14, 2000: 0.03, 4000: 0.09, 8000: 0.33, 12500: 0.75}
    distribution: triangular
    when: {spectrum: bands}
  - {name: observer, group: in use, value: 0.20, distribution: rectangular, when: {observer: present}}
  - {name: case, group: in use, value: 0.011, distribution: rectangular, when: {spectrum: a-weighted}}
  - name: case
    group: in use
    value: {31.5: 0, 63: 0, 125: 0.01, 250: 0.01, 500: 0.02, 1000: 0.02, 2000: 0.07, 4000: 0.01, 8000: 0.04, 12500: 0.12}
    distribution: rectangular
    when: {spectrum: bands}
  # 8 K at 0.015 dB/K, and 3.8 kPa at 0.019 dB/kPa.
  - {name: temperature, group: in use, value: 8, sensitivity: 0.015, distribution: triangular}
  - {name: pressure, group: in use, value: 3.8, sensitivity: 0.019, distribution: triangular}
  - {name: windscreen, group: in use, value: 0.019, distribution: rectangular, when: {spectrum: a-weighted}}
  - name: windscreen
    group: in use
    value: {31.5: 0, 63: 0, 125: 0.01, 250: 0.02, 500: 0.03, 1000: 0.03, 2000: 0.04, 4000: 0.04, 8000: 0.04, 12500: 0.10}
    distribution: rectangular
    when: {spectrum: bands}
  - {name: microphone calibration, group: in use, value: 0.10, divisor: 2, when: {spectrum: a-weighted}}
  - name: microphone calibration
    group: in use
    value: {31.5: 0.07, 63: 0.07, 125: 0.07, 250: 0.07, 500: 0.07, 1000: 0.07, 2000: 0.07, 4000: 0.07, 8000: 0.09, 12500: 0.10}
    divisor: 2
    when: {spectrum: bands}
