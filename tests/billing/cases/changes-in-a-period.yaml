# Rates, quarterly adjustments and levies that start or end.
- name: A new schedule inside a period is split by days
  given: {bill_month: 2026-02, kwh: 350}
  expect:
    energy: 12971.38  # 350 x 37.99 x 11/28 = 5223.63; 350 x 36.46 x 17/28 = 7747.75
    fixed: 564.28  # 200 x 11/28 = 78.57; 2 x 400 x 17/28 = 485.71
    qta: 115.43  # 350 x 0.3298
    fc_surcharge: 1130.50  # 350 x 3.23
- name: A period that ends as the new schedule starts is all at the old rates
  given: {bill_month: 2026-02, period_start: 2026-01-12, period_end: 2026-02-12, kwh: 350}
  expect: {energy: 13296.50, fixed: 200}  # 350 x 37.99
- name: A period that starts with the new schedule is all at the new rates
  given: {bill_month: 2026-03, period_start: 2026-02-12, period_end: 2026-03-12, kwh: 350}
  expect: {energy: 12761.00, fixed: 800}  # 350 x 36.46; 2 x 400
- name: A split period weights the minimum and the fixed charge that replaces it
  given: {bill_month: 2026-02, kwh: 0}
  expect: {minimum: 29.46, fixed: 242.86}  # 75 x 11/28; 2 x 200 x 17/28

- name: 25 units at Rs 0.3298 are Rs 8.25
  given: {bill_month: 2026-01, kwh: 25}
  expect: {qta: 8.25}  # 8.245 exactly, which a float rounds down
- name: A negative half paisa rounds away from zero
  given: {bill_month: 2026-07, kwh: 50}
  expect: {qta: -99.29}  # 50 x -1.9857 = -99.285
- name: Two quarterly adjustments share a period by days
  given: {bill_month: 2026-06, period_start: 2026-05-17, period_end: 2026-06-16, kwh: 300}
  expect: {qta: -245.30}  # 300 x 0.3504 x 15/30 = 52.56; 300 x -1.9857 x 15/30 = -297.86
- name: Days with no quarterly adjustment bear none
  given: {bill_month: 2025-12, period_start: 2025-11-16, period_end: 2025-12-16, kwh: 300}
  expect: {qta: 49.47}  # 300 x 0.3298 x 15/30
- name: Overlapping quarterly adjustments add
  catalogue:
    quarterly_adjustments: [{id: second, from: 2026-04-16, until: 2026-07-01, rate: 1, source: Made up, confidence: ours}]
  given: {bill_month: 2026-04, kwh: 300}
  expect: {qta: 255.12}  # 300 x 0.3504 + 300 x 1 x 15/30
- name: Overlapping quarterly adjustments at the same rate both count
  catalogue:
    quarterly_adjustments: [{id: twin, from: 2026-04-16, until: 2026-07-01, rate: 0.3504, source: Made up, confidence: ours}]
  given: {bill_month: 2026-04, kwh: 300}
  expect: {qta: 157.68}  # 105.12 + 52.56
- name: A prepaid meter bears no quarterly adjustment
  given: {bill_month: 2026-04, prepaid: true, kwh: 300}
  expect: {qta: 0}

- name: A levy leaves the bill once its end date has passed
  catalogue:
    levies: [{id: financing-cost-2025, until: 2026-04-01}]
  given: {bill_month: 2026-04, kwh: 300}
  expect: {fc_surcharge: 0}
- name: A levy that ends inside a period is charged for its days
  catalogue:
    levies: [{id: financing-cost-2025, until: 2026-04-11}]
  given: {bill_month: 2026-04, kwh: 300}
  expect: {fc_surcharge: 323}  # 300 x 3.23 x 10/30
- name: The Neelum-Jhelum surcharge and the TV fee are gone by 2025
  given: {bill_month: 2025-11, kwh: 300}
  expect: {nj_surcharge: 0, tv_fee: 0}

- name: A period that holds 29 February is billed
  given: {bill_month: 2020-03, period_start: 2020-02-15, period_end: 2020-03-15, kwh: 350}
  expect: {energy: 3940, payable: 4925}  # as in any month of that schedule
- name: A period may start on 29 February
  given: {bill_month: 2020-03, period_start: 2020-02-29, period_end: 2020-03-31, tariff: C-1(b), kwh: 0, max_demand_kw: 100}
  expect: {fixed: 40000}  # 100 x 400
- name: 29 February counts as a day of temporary supply
  given: {bill_month: 2020-02, tariff: E-1(i), kwh: 0}
  expect: {minimum: 1450}  # 29 x 50
- name: 29 February counts as a day when a period is split
  catalogue:
    quarterly_adjustments: [{id: leap, from: 2020-02-20, until: 2020-06-01, rate: 1, source: Made up, confidence: ours}]
  given: {bill_month: 2020-02, kwh: 290}
  expect: {qta: 100}  # 290 x 10/29
