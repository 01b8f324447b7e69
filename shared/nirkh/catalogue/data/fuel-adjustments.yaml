# Rupees a unit, charged on the units of the consumption month.
# The figures come from issued bills and third-party reports, not from the decisions themselves.
fuel_adjustments:
  - id: fca-2019-05
    consumption_month: 2019-05
    bill_month: 2019-07
    rate: 0.0999
    exempt: [lifeline]
    source: NEPRA fuel charges decision for 2019-05
    confidence: bill
  - id: fca-2020-09
    consumption_month: 2020-09
    bill_month: 2020-12
    rate: 1.1138
    exempt: [lifeline]
    source: NEPRA fuel charges decision for 2020-09
    confidence: secondary
  - id: fca-2020-10
    consumption_month: 2020-10
    bill_month: 2021-01
    rate: 0.2925
    exempt: [lifeline]
    source: NEPRA fuel charges decision for 2020-10
    confidence: bill
  - id: fca-2020-11
    consumption_month: 2020-11
    bill_month: 2021-01
    rate: 0.7696
    exempt: [lifeline]
    source: NEPRA fuel charges decision for 2020-11
    confidence: bill
  - id: fca-2025-05
    consumption_month: 2025-05
    bill_month: 2025-07
    rate: -0.4952
    exempt: [lifeline, protected, ev_charging, prepaid]
    source: NEPRA fuel charges decision for 2025-05
    confidence: secondary
  - id: fca-2025-06
    consumption_month: 2025-06
    bill_month: 2025-08
    rate: -0.7772
    exempt: [lifeline, protected, ev_charging, prepaid]
    source: NEPRA fuel charges decision for 2025-06
    confidence: secondary
  - id: fca-2025-07
    consumption_month: 2025-07
    bill_month: 2025-09
    rate: -1.7859
    exempt: [lifeline, protected, ev_charging, prepaid]
    source: NEPRA fuel charges decision for 2025-07
    confidence: secondary
  - id: fca-2025-08
    consumption_month: 2025-08
    bill_month: 2025-10
    rate: 0.0796
    exempt: [lifeline, protected, ev_charging, prepaid]
    source: NEPRA fuel charges decision for 2025-08
    confidence: secondary
  - id: fca-2025-09
    consumption_month: 2025-09
    bill_month: 2025-11
    rate: -0.4812
    exempt: [lifeline, protected, ev_charging, prepaid]
    source: NEPRA fuel charges decision for 2025-09
    confidence: secondary
  - id: fca-2025-10
    consumption_month: 2025-10
    bill_month: 2025-12
    rate: -0.8816
    exempt: [lifeline, protected, ev_charging, prepaid]
    source: NEPRA fuel charges decision for 2025-10
    confidence: bill
  - id: fca-2025-11
    consumption_month: 2025-11
    bill_month: 2026-01
    rate: -0.93
    exempt: [lifeline, protected, ev_charging, prepaid]
    source: NEPRA fuel charges decision for 2025-11
    confidence: approximate
  - id: fca-2025-12
    consumption_month: 2025-12
    bill_month: 2026-02
    rate: 0.2841
    exempt: [lifeline, ev_charging, prepaid]
    source: NEPRA fuel charges decision for 2025-12
    confidence: bill
  - id: fca-2026-01
    consumption_month: 2026-01
    bill_month: 2026-03
    rate: 1.6274
    exempt: [lifeline, ev_charging, prepaid]
    source: NEPRA fuel charges decision for 2026-01
    confidence: bill
  - id: fca-2026-02
    consumption_month: 2026-02
    bill_month: 2026-04
    rate: 1.4235
    exempt: [lifeline, ev_charging, prepaid]
    source: NEPRA fuel charges decision for 2026-02
    confidence: bill
  - id: fca-2026-03
    consumption_month: 2026-03
    bill_month: 2026-05
    rate: -0.0102
    exempt: [lifeline, protected, ev_charging, prepaid]
    source: NEPRA fuel charges decision for 2026-03
    confidence: secondary
  - id: fca-2026-04
    consumption_month: 2026-04
    bill_month: 2026-06
    rate: 1.1907
    exempt: [lifeline, ev_charging, prepaid]
    source: NEPRA fuel charges decision for 2026-04
    confidence: bill
  - id: fca-2026-05
    consumption_month: 2026-05
    bill_month: 2026-07
    rate: 0.3364
    exempt: [lifeline, ev_charging, prepaid]
    source: NEPRA fuel charges decision for 2026-05
    confidence: bill
  - id: fca-2026-06
    consumption_month: 2026-06
    bill_month: 2026-08
    rate: 0.7503
    exempt: [lifeline, ev_charging, prepaid]
    source: NEPRA fuel charges decision for 2026-06
    confidence: bill
  - id: fca-2026-07
    consumption_month: 2026-07
    bill_month: 2026-09
    rate: 2.0581
    exempt: [lifeline, ev_charging, prepaid]
    source: NEPRA fuel charges decision for 2026-07
    confidence: bill
  - id: fca-2026-08
    consumption_month: 2026-08
    bill_month: 2026-10
    rate: 1.1086
    exempt: [lifeline, ev_charging, prepaid]
    source: NEPRA fuel charges decision for 2026-08
    confidence: secondary
