# A comparison's protocol. Edit it, then run "validator lint" on this folder.
# It is public: participants check their files against it. Put nothing in it that hints at a result.
format: 1
id: MY-COMPARISON                   # templates carry it
title: Resistance of a 100 Ω standard
pilot: LAB-A

participants:                       # short identifiers, since they name the files
  LAB-A: {name: The pilot laboratory}
  LAB-B:
  LAB-C:

coverage_factor: 2                  # of every reported and computed U

quantities:                         # a submission has the columns resistance and U_resistance
  resistance:
    unit: Ω
    aliases: [R]                    # other headings that mean the same
    range: [90, 110]                # wide: it is there to catch another unit or a lost sign
#   uncertainty_unit: "%"           # to ask for U in percent of the value

details:                            # asked for beside the result
  measurement_date: {type: date, required: false}

evaluation:
  method: weighted-mean
  outliers: chi-squared             # or none, or largest-consistent-subset
