# Rupees a unit. No source that we hold lays these on wheeled units, so open access is exempt.
levies:
  - id: financing-cost-2019
    code: fc_surcharge
    name: Financing cost surcharge
    from: 2019-01-01
    until: 2021-02-12
    exempt: [lifeline, open_access]
    rate: 0.43
    source: Issued bills of 2019 to 2021
    confidence: bill
  - id: financing-cost-2025
    code: fc_surcharge
    name: Financing cost surcharge
    from: 2025-07-01
    exempt: [lifeline, protected, open_access]
    rate: 3.23
    source: Issued bills of 2025 and 2026
    confidence: bill
  - id: financing-cost-2025-protected
    code: fc_surcharge
    name: Financing cost surcharge
    from: 2025-07-01
    for: [protected]
    rate: 0.43
    source: Issued bills of 2025 and 2026
    confidence: bill
  - id: neelum-jhelum
    code: nj_surcharge
    name: Neelum-Jhelum surcharge
    from: 2019-01-01
    until: 2021-02-12
    exempt: [lifeline, open_access]
    rate: 0.10
    source: Issued bills of 2019 to 2021
    confidence: bill

reliefs:
  - id: industrial-relief
    from: 2019-01-01
    until: 2021-02-12  # Our reading: it lasts as long as the 2019 schedule.
    for: [B]
    exempt: [F]
    rate: 3
    zero_rated_cap_usd: 0.075
    source: S.R.O. 12(I)/2019
    confidence: gazette
