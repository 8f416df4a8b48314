# yaml-language-server: $schema=../../schemas/limits.json
format: 1
standard: IEC 60942:2017, Electroacoustics - Sound calibrators
provenance: >-
  Class 1 level, distortion and frequency at the eleven octave frequencies from 31.5 Hz to 16 kHz are confirmed by the
  AFRIMETS.AUV.A-S2 final report (R. Nel et al., Metrologia 60 (2023) Tech. Suppl. 09003), and the class 2 limits at
  1 kHz by an accredited certificate. The range ends, class LS, short-term fluctuation and the other maximum
  uncertainties come from one transcription (the phonometry project) and have not been checked against the standard
  itself.

# Rows go by nominal frequency in hertz. "from" and "to" include their end; "above" and "below" do not.
tables:
  class-ls/sound-pressure-level:
    title: IEC 60942:2017 class LS
    source: Tables 2 and A.1
    unit: dB
    rows:
      - {from: 160, to: 1250, limit: 0.10, max_uncertainty: 0.10}

  class-ls/short-term-fluctuation:
    title: IEC 60942:2017 class LS
    source: Tables 2 and A.1
    unit: dB
    rows:
      - {from: 160, to: 1250, limit: 0.03, max_uncertainty: 0.02}

  class-ls/distortion:
    title: IEC 60942:2017 class LS
    source: Tables 7 and A.3, total distortion + noise
    unit: "%"
    rows:
      - {from: 160, to: 1250, upper: 2.0, max_uncertainty: 0.5}

  class-ls/frequency:
    title: IEC 60942:2017 class LS
    source: Tables 4 and A.2
    unit: "%"
    relative: true
    rows:
      - {from: 160, to: 1250, limit: 0.7, max_uncertainty: 0.2}

  class-1/sound-pressure-level:
    title: IEC 60942:2017 class 1
    source: Tables 2 and A.1
    unit: dB
    rows:
      - {from: 31.5, to: 63, limit: 0.30, max_uncertainty: 0.20}
      - {above: 63, below: 160, limit: 0.30, max_uncertainty: 0.20}
      - {from: 160, to: 1250, limit: 0.25, max_uncertainty: 0.15}
      - {above: 1250, to: 4000, limit: 0.35, max_uncertainty: 0.25}
      - {above: 4000, to: 8000, limit: 0.45, max_uncertainty: 0.35}
      - {above: 8000, to: 16000, limit: 0.50, max_uncertainty: 0.50}

  class-1/short-term-fluctuation:
    title: IEC 60942:2017 class 1
    source: Tables 2 and A.1
    unit: dB
    rows:
      - {from: 31.5, to: 63, limit: 0.20, max_uncertainty: 0.15}
      - {above: 63, below: 160, limit: 0.10, max_uncertainty: 0.10}
      - {from: 160, to: 1250, limit: 0.07, max_uncertainty: 0.03}
      - {above: 1250, to: 4000, limit: 0.07, max_uncertainty: 0.03}
      - {above: 4000, to: 8000, limit: 0.07, max_uncertainty: 0.03}
      - {above: 8000, to: 16000, limit: 0.07, max_uncertainty: 0.03}

  class-1/distortion:
    title: IEC 60942:2017 class 1
    source: Tables 7 and A.3, total distortion + noise
    unit: "%"
    rows:
      - {from: 31.5, to: 63, upper: 3.0, max_uncertainty: 1.0}
      - {above: 63, below: 160, upper: 3.0, max_uncertainty: 1.0}
      - {from: 160, to: 1250, upper: 2.5, max_uncertainty: 0.5}
      - {above: 1250, to: 4000, upper: 3.0, max_uncertainty: 1.0}
      - {above: 4000, to: 8000, upper: 3.0, max_uncertainty: 1.0}
      - {above: 8000, to: 16000, upper: 3.0, max_uncertainty: 1.0}

  class-1/frequency:
    title: IEC 60942:2017 class 1
    source: Tables 4 and A.2
    unit: "%"
    relative: true
    rows:
      - {from: 31.5, to: 16000, limit: 0.7, max_uncertainty: 0.2}

  class-2/sound-pressure-level:
    title: IEC 60942:2017 class 2
    source: Tables 2 and A.1
    unit: dB
    rows:
      - {from: 160, to: 1250, limit: 0.40, max_uncertainty: 0.35}

  class-2/short-term-fluctuation:
    title: IEC 60942:2017 class 2
    source: Tables 2 and A.1
    unit: dB
    rows:
      - {from: 160, to: 1250, limit: 0.15, max_uncertainty: 0.05}

  class-2/distortion:
    title: IEC 60942:2017 class 2
    source: Tables 7 and A.3, total distortion + noise
    unit: "%"
    rows:
      - {from: 160, to: 1250, upper: 3.0, max_uncertainty: 1.0}

  class-2/frequency:
    title: IEC 60942:2017 class 2
    source: Tables 4 and A.2
    unit: "%"
    relative: true
    rows:
      - {from: 160, to: 1250, limit: 1.7, max_uncertainty: 0.2}
