# A comparison's protocol. Edit it, then run "validator lint" on this folder.
# It is public: participants check their files against it. Put nothing in it that hints at a result.
format: 1
id: MY-COMPARISON                   # templates carry it
title: Calibration of a sound calibrator
pilot: LAB-A

participants:                       # each sends submissions/<identifier>.csv or .xlsx
  LAB-A:
  LAB-B:
  LAB-C:
    scope: {where: {nominal_frequency: {to: 1000}}}     # what it has declared that it will measure

coverage_factor: 2                  # of every reported and computed U

axes:                               # the points are the product of the axes
  level_setting:
    unit: dB
    values: [94, 114]               # or labels: [A, B], for text such as serial numbers
  nominal_frequency:
    unit: Hz
    series: {bands: octave, from: 250, to: 4000}        # also 1/3, 1/6 and 1/12
    exact: base-10                  # 2000 stands for 1995.26 Hz

quantities:                         # a submission has the columns spl and U_spl
  spl:
    title: sound pressure level
    unit: dB re 20 µPa
    aliases: [Lp]                   # other headings that mean the same
    decimals: 2                     # at least
    range: [60, 140]                # what is physically plausible
    nominal: level_setting          # what the deviation is taken from
    limits: iec-60942-2017/class-1/sound-pressure-level

optional:                           # results that may be left out
  - where: {nominal_frequency: 4000}

details:                            # asked for beside the results
  measurement_date: {type: date, required: false}
  temperature: {type: number, unit: °C, range: [20, 26], required: false}

rules:                              # changes to the defaults; "validator rules" lists them all
  uncertainty-digits: note

evaluation:
  method: weighted-mean
  outliers: chi-squared
  alpha: 0.05
