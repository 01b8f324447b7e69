# Energy, fixed charge and quarterly adjustment are topped up to these.
minimum_charges:
  - id: minimum-2019-homes
    from: 2019-01-01
    until: 2021-02-12
    for: [A-1]
    amount: 75
    three_phase: 150
    source: &schedule S.R.O. 01(I)/2019 to 10(I)/2019, Schedule I
    confidence: gazette
  - id: minimum-2019-commerce
    from: 2019-01-01
    until: 2021-02-12
    for: [A-2, A-3]
    amount: 175
    three_phase: 350
    source: *schedule
    confidence: gazette
  - id: minimum-2019-b1
    from: 2019-01-01
    until: 2021-02-12
    for: [B-1]
    amount: 350
    source: *schedule
    confidence: gazette
  - id: minimum-2019-b2
    from: 2019-01-01
    until: 2021-02-12
    for: [B-2]
    amount: 2000
    source: *schedule
    confidence: gazette
  - id: minimum-2019-b3
    from: 2019-01-01
    until: 2021-02-12
    for: [B-3]
    amount: 50000
    source: *schedule
    confidence: gazette
  - id: minimum-2019-b4
    from: 2019-01-01
    until: 2021-02-12
    for: [B-4]
    amount: 500000
    source: *schedule
    confidence: gazette
  - id: minimum-2019-farms
    from: 2019-01-01
    until: 2021-02-12
    for: [D]
    amount: 2000
    source: *schedule
    confidence: gazette
  - id: minimum-2019-temporary
    from: 2019-01-01
    until: 2021-02-12
    for: [E-1]
    amount: 50
    per: day
    whole_supply: 500
    source: *schedule
    confidence: gazette
  - id: minimum-2019-lighting
    from: 2019-01-01
    until: 2021-02-12
    for: [G]
    amount: 500
    per: lamp_kw_month
    source: *schedule
    confidence: gazette
  - id: minimum-2025-homes
    from: 2025-07-01
    for: [A-1]
    amount: 75
    three_phase: 150
    only_without_fixed: true
    source: &reported Terms of the July 2025 tariff, as reported by third parties
    confidence: secondary
  - id: minimum-2025-farms
    from: 2025-07-01
    for: [D]
    amount: 2000
    source: *reported
    confidence: secondary
