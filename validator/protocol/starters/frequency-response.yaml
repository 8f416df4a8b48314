# A comparison's protocol. Edit it, then run "validator lint" on this folder.
# It is public: participants check their files against it. Put nothing in it that hints at a result.
format: 1
id: MY-COMPARISON                   # templates carry it
title: Frequency response of an accelerometer
pilot: LAB-A

participants:                       # short identifiers, since they name the files
  LAB-A: {name: The pilot laboratory}
  LAB-B:
  LAB-C:
    scope: {where: {frequency: {to: 1000}}}             # what it has declared that it will measure

coverage_factor: 2                  # of every reported and computed U

axes:                               # a submission has a row for each point
  frequency:
    unit: Hz
    values: [10, 40, 160, 630, 1000, 2500, 5000]        # or series: {bands: 1/3, from: 10, to: 5000}

quantities:                         # and a column for each quantity, and one for its U
  sensitivity:
    unit: pC/(m/s²)
    aliases: [magnitude]            # other headings that mean the same
    range: [0.01, 10]               # wide: it is there to catch another unit
    uncertainty_unit: "%"           # U is in percent of the value
  phase:
    unit: deg
    range: [-360, 360]
    required: false

optional:                           # results that may be left out
  - where: {frequency: {above: 2500}}

details:                            # asked for beside the results
  measurement_date: {type: date, required: false}       # needed to correct for drift

evaluation:
  method: weighted-mean
  outliers: chi-squared             # or none, or largest-consistent-subset
