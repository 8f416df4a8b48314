# A comparison's protocol. Edit it, then run "validator lint" on this folder.
# It is public: participants check their files against it. Put nothing in it that hints at a result.
format: 1
id: MY-COMPARISON                   # templates carry it
title: Calibration of three gauge blocks
pilot: LAB-A

participants:                       # short identifiers, since they name the files
  LAB-A: {name: The pilot laboratory}
  LAB-B:
  LAB-C:
    scope: {where: {gauge_block: [0417-A, 0522-B]}}     # it measures only these

coverage_factor: 2                  # of every reported and computed U

axes:                               # a submission has a row for each label
  gauge_block:
    role: artefact
    labels: [0417-A, 0522-B, 0630-C]                    # serial numbers are labels, and stay as typed
    aliases: [serial number]        # other headings that mean the same

quantities:                         # and the columns deviation and U_deviation
  deviation:
    title: deviation from nominal length
    unit: nm
    range: [-2000, 2000]            # wide: it is there to catch another unit

details:                            # asked for beside the results
  measurement_date: {type: date, required: false}       # needed to correct for drift
  temperature: {type: number, unit: °C, range: [19, 21], required: false}

evaluation:
  method: weighted-mean
  outliers: chi-squared             # or none, or largest-consistent-subset
