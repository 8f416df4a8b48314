# yaml-language-server: $schema=../../schemas/protocol.json
format: 1
id: SYNTHETIC-DRIFT
title: A drifting microphone (synthetic data)
description: No laboratory measured these figures. They show the stability check and a drift correction.
pilot: LAB-A
participants: [LAB-A, LAB-B, LAB-C, LAB-D]
coverage_factor: 2

axes:
  frequency:
    unit: Hz
    series: {bands: octave, from: 125, to: 4000}

quantities:
  sensitivity:
    title: pressure sensitivity level
    unit: dB re 1 V/Pa
    decimals: 3
    range: [-50, -30]

details:
  measurement_date: {type: date, aliases: [date]}

evaluation:
  method: weighted-mean
