# yaml-language-server: $schema=../../schemas/protocol.json
format: 1
id: CCQM-K25
title: PCB 28 in sediment
participants: [IRMM, KRISS, NARL, NIST, NMIJ, NRC]
coverage_factor: 2

quantities:
  pcb28:
    title: mass fraction of PCB 28
    unit: ng/g
    decimals: 2
    range: [1, 200]

evaluation:
  method: bayes-gauss
  remark: This is the analysis of the NIST Consensus Builder's manual, and not the comparison's official reference value.
