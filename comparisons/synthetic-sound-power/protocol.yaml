# yaml-language-server: $schema=../../schemas/protocol.json
format: 1
id: SYNTHETIC-SOUND-POWER
title: A sound power round robin by ISO 3744 (synthetic data)
description: No laboratory measured these figures. Set the source up afresh for each replicate.
pilot: LAB-A
participants: [LAB-A, LAB-B, LAB-C, LAB-D, LAB-E, LAB-F, LAB-G, LAB-H]

axes:
  frequency:
    unit: Hz
    values: [125, 250, 500, 1000, 2000, 4000, 8000]
    aliases: [band]
  replicate: {role: replicate, aliases: [run, repeat]}

quantities:
  lw:
    title: sound power level
    unit: dB re 1 pW
    decimals: 1
    range: [40, 140]
    uncertainty: none

evaluation:
  method: precision
  sigma_omc: 0.3
  typical: iso-3744
