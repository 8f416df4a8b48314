# yaml-language-server: $schema=../../schemas/decisions.json
format: 1
decisions:
  - action: withdraw
    participants: [NIS]
    quantity: spl
    where: {level_setting: 114}
    reason: Every level was reported as exactly the nominal value.
  - action: keep
    participants: [NMISA, GUM, KEBS, VTT-MIKES]
    quantity: spl
    where: {level_setting: 94, nominal_frequency: 4000}
    reason: The published reference value keeps these four, although they fail the consistency test.
