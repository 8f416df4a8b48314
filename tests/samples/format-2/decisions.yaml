format: 1
decisions:
  - action: keep
    participants:
    - A
    reason: Synthetic.
