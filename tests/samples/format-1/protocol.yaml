# Synthetic.
format: 1
id: FROZEN-1
pilot: A
participants:
  A: {name: Laboratory A}
  B: {scope: {quantities: [level], where: {frequency: {from: 250, to: 1000}}}}
coverage_factor: 2
axes:
  frequency: {unit: Hz, series: {bands: octave, from: 250, to: 1000}, exact: base-10}
quantities:
  level: {unit: dB, aliases: [Lp], decimals: 2, range: [60, 140], nominal: 94, limits: limits/level}
optional: [{where: {frequency: 1000}}]
details:
  measurement_date: {type: date, required: false}
budget: {quantity: level, required: false}
rules: rules.yaml
evaluation: {method: weighted-mean, outliers: chi-squared, alpha: 0.05}
