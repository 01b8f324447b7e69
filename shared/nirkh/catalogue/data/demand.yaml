# What fixed charges are charged on.
billing_demand:
  - id: demand-2019
    from: 2019-01-01
    until: 2021-02-12
    exempt: [D-2]
    source: S.R.O. 01(I)/2019, Annex-V, Definition 4
    confidence: gazette
  - id: demand-tube-wells
    from: 2019-01-01
    for: [D-2]
    recorded: false
    share_of_load: 1
    source: S.R.O. 01(I)/2019, Annex-V, Definition 4
    confidence: gazette
  - id: demand-2025
    from: 2025-07-01
    exempt: [D-2, residential]
    share_of_highest: 0.25
    months_back: 60
    source: Terms of the July 2025 tariff, as reported by third parties
    confidence: secondary
  - id: demand-homes
    from: 2026-02-12
    for: [residential]
    exempt: [time_of_use]
    recorded: false
    share_of_load: 1
    source: S.R.O. 279(I)/2026
    confidence: bill
  - id: demand-homes-time-of-use
    from: 2026-02-12
    only: [residential, time_of_use]
    share_of_load: 0.5
    source: S.R.O. 279(I)/2026
    confidence: bill

proration:
  - id: moved-reading-date
    from: 2019-01-01
    for: [B-3, B-4, C, D]
    tolerance_days: 4
    month_days: 30  # Our reading: the gazette says "proportionate" and names no divisor.
    source: S.R.O. 01(I)/2019, Annex-V, Part II
    confidence: gazette

power_factor:
  - id: low-power-factor
    from: 2019-01-01
    exempt: [residential]
    floor: 0.90
    share_per_point: 0.02
    source: S.R.O. 01(I)/2019, Annex-V, General Condition 4
    confidence: gazette
