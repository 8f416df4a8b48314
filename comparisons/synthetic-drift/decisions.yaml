# yaml-language-server: $schema=../../schemas/decisions.json
format: 1
decisions:
  - action: correct-drift
    reason: The pilot's repeats show a steady fall in sensitivity.
