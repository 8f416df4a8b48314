format: 1
rules:
  spike: {severity: note, times_u: 5}
  uncertainty-digits: off
