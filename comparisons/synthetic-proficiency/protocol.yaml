# yaml-language-server: $schema=../../schemas/protocol.json
format: 1
id: SYNTHETIC-PROFICIENCY
title: Lead and cadmium in water (synthetic data)
description: No laboratory measured these figures. They show a proficiency test by ISO 13528.
participants: [L01, L02, L03, L04, L05, L06, L07, L08, L09, L10, L11, L12, L13, L14, L15, L16, L17, L18]
coverage_factor: 2

axes:
  element:
    labels: [lead, cadmium]

quantities:
  concentration:
    unit: µg/L
    range: [0, 500]
    uncertainty: optional
    less_than: allowed

evaluation:
  method: algorithm-a
  sigma_pt: 8 %
