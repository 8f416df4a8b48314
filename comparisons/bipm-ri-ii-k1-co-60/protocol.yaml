# yaml-language-server: $schema=../../schemas/protocol.json
format: 1
id: BIPM.RI(II)-K1.Co-60
title: Activity of cobalt-60, in the International Reference System
participants:
  [AECL-1993, ANSTO-2022, ASMW-1976, BARC-2021, BEV-2007, BIPM-1976, BKFH-1999, CIEMAT-1999, CMI-1978, CNEA-2011,
   ENEA-INMRI-2021, IFIN-HH-2007, IRA-1979, JRC-2005, KRISS-1995, LNE-LNHB-2021, LNMRI-IRD-2021, NIM-2014,
   NIST-2020, NMIJ-2004, NMISA-2022, NPL-2021, NRC-2012, POLATOM-2021, PTB-2020, PTKMR-1984, SMU-2020,
   TENMAK-NUKEN-2018, VNIIM-2019]
coverage_factor: 2

quantities:
  activity:
    title: equivalent activity
    unit: kBq
    range: [5000, 9000]

evaluation:
  method: power-moderated-mean
