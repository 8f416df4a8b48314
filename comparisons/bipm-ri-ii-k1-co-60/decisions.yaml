# yaml-language-server: $schema=../../schemas/decisions.json
format: 1
decisions:
  - action: exclude
    participants: [BEV-2007, TENMAK-NUKEN-2018]
    reason: The BIPM's report leaves these results out of the reference value.
