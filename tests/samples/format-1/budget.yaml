format: 1
title: Synthetic
components:
  - {name: a, value: {250: 6, 500: 24}, divisor: 2}
  - {name: b, value: 1, sensitivity: {250: 4, 500: 5}, type: A, dof: 9}
correlations: [{between: [a, b], coefficient: 0}]
report: {decimals: 1}
