format: 1
decisions:
  - {action: withdraw, quantity: level, where: {frequency: 1000}, reason: Synthetic.}
  - {action: keep, participants: [A], reason: Synthetic.}
  - {action: waive, rule: missing-point, reason: Synthetic.}
