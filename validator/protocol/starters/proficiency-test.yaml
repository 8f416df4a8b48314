# A comparison's protocol. Edit it, then run "validator lint" on this folder.
# It is public: participants check their files against it. Put nothing in it that hints at a result.
format: 1
id: MY-COMPARISON                   # templates carry it
title: Lead and cadmium in water

participants: [L01, L02, L03, L04, L05, L06, L07, L08, L09, L10, L11, L12]      # codes keep them anonymous

coverage_factor: 2                  # of every reported and computed U

axes:                               # a submission has a row for each label
  analyte:
    labels: [lead, cadmium]

quantities:                         # and the columns concentration and U_concentration
  concentration:
    unit: µg/L
    range: [0, 1000]                # wide: it is there to catch another unit
    uncertainty: optional           # or required, or none
    less_than: allowed              # a result may be a bound, such as <10

evaluation:
  method: algorithm-a               # or plain-median, q-hampel, assigned-value
  sigma_pt: 10 %                    # for z scores: a percentage, a number in the unit, or robust
