# yaml-language-server: $schema=../../schemas/decisions.json
format: 1
decisions:
  - action: withdraw
    where: {microphone: 811014}
    reason: The microphone's sensitivity shifted during the comparison.
