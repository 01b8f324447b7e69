late_surcharges:
  - id: late-2019
    from: 2019-01-01
    until: 2021-02-12
    base: &charges [energy, fixed, minimum, power_factor, meter_rent, qta, fc_surcharge, relief, nj_surcharge, wheeling]
    steps: [{days_late: 1, share: 0.10}]
    rounding: rupee
    days_after_delivery: 7
    source: S.R.O. 01(I)/2019, Annex-V, General Condition 2
    confidence: gazette
  - id: late-2025
    from: 2025-07-01
    exempt: [KE]
    base: *charges
    steps: &stepped [{days_late: 1, share: 0.05}, {days_late: 4, share: 0.10}]
    rounding: rupee
    window_runs_past_weekend: true
    days_after_delivery: 7
    source: Issued bills of 2025 and 2026
    confidence: bill
  - id: late-ke
    from: 2025-07-01
    only: [KE]
    base: [energy, fixed, minimum, power_factor, meter_rent, qta, fc_surcharge, relief, fca, wheeling]
    steps: *stepped
    rounding: paisa
    days_after_delivery: 7
    source: Issued bills of K-Electric
    confidence: bill

# The 14 days to pay are our default: the gazette asks only for seven from delivery.
conventions:
  - id: conventions
    from: 2019-01-01
    exempt: [KE]
    days_to_pay: 14
    fca_taxed_with: its_month
    payable: nearest
    source: Issued bills
    confidence: bill
  - id: conventions-ke
    from: 2019-01-01
    only: [KE]
    days_to_pay: 14
    fca_taxed_with: this_bill
    payable: up
    reading_day_closes: true
    source: Issued bills of K-Electric
    confidence: bill
