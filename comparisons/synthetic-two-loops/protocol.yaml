# yaml-language-server: $schema=../../schemas/protocol.json
format: 1
id: SYNTHETIC-TWO-LOOPS
title: Two 1 kg weights in two loops (synthetic data)
description: No laboratory measured these figures. They show two loops, joined by the laboratories that measured both.
pilot: LAB-A
participants:
  LAB-A:
  LAB-B:
  LAB-C: {scope: {where: {weight: W1}}}
  LAB-D: {scope: {where: {weight: W1}}}
  LAB-E: {scope: {where: {weight: W2}}}
  LAB-F: {scope: {where: {weight: W2}}}
  LAB-G: {scope: {where: {weight: W2}}}
coverage_factor: 2

axes:
  weight:
    role: artefact
    labels: [W1, W2]

quantities:
  mass_deviation:
    title: deviation from 1 kg
    unit: mg
    decimals: 3
    range: [-5, 5]

evaluation:
  method: weighted-mean
  correlation: 0.8
