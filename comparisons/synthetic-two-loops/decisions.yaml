# yaml-language-server: $schema=../../schemas/decisions.json
format: 1
decisions:
  - action: add-uncertainty
    u: 0.004
    reason: The weights' instability in transfer.
