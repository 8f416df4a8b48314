# yaml-language-server: $schema=../../schemas/decisions.json
format: 1
decisions:
  - action: withdraw
    participants: [DNDI]
    reason: >-
      Its results stayed anomalous after a blind revision, and its second revision came after it had seen the other
      results. It was left out of the comparison.
