# Synthetic.
format: 1
id: FROZEN-2
pilot: A
participants: [A, B, C]
coverage_factor: 1
axes:
  frequency: {unit: Hz, values: [250, 1000]}
quantities:
  level: {unit: dB, decimals: 2, range: [60, 140], nominal: 94, limits: limits/level}
details:
  measurement_date: {type: date, required: false}
