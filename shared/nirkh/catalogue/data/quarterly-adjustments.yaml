# Rupees a unit. Adjustments that overlap add up.
quarterly_adjustments:
  - id: qta-2025-05
    from: 2025-05-01
    until: 2025-08-01
    rate: -1.5538
    exempt: [lifeline, prepaid]
    source: NEPRA quarterly adjustment from 2025-05-01
    confidence: secondary
  - id: qta-2025-08
    from: 2025-08-01
    until: 2025-11-01
    rate: -1.8881
    exempt: [lifeline, prepaid]
    source: NEPRA quarterly adjustment from 2025-08-01
    confidence: secondary
  - id: qta-2025-12
    from: 2025-12-01
    until: 2026-03-01
    rate: 0.3298
    exempt: [lifeline, prepaid]
    source: NEPRA quarterly adjustment from 2025-12-01
    confidence: bill
  - id: qta-2026-03
    from: 2026-03-01
    until: 2026-06-01
    rate: 0.3504
    exempt: [lifeline, prepaid]
    source: NEPRA quarterly adjustment from 2026-03-01
    confidence: bill
  - id: qta-2026-06
    from: 2026-06-01
    until: 2026-09-01
    rate: -1.9857
    exempt: [lifeline, prepaid]
    source: NEPRA quarterly adjustment from 2026-06-01
    confidence: bill
  - id: qta-2026-09
    from: 2026-09-01
    until: 2026-12-01
    rate: 0.5194
    exempt: [lifeline, prepaid]
    source: NEPRA quarterly adjustment from 2026-09-01
    confidence: bill

# A bill outside this span carries a warning that an adjustment may be missing.
completeness:
  - id: adjustments-held
    from: 2025-07-01
    until: 2026-12-01
    fuel_through: 2026-10
    source: The adjustments in this catalogue
    confidence: ours
