- name: The fuel adjustment is on the units of its own month
  given: {bill_month: 2019-07, kwh: 300, earlier: [200, 500]}
  expect: {fca: 19.98}  # May's 200 x 0.0999
- name: One bill can carry two months of fuel adjustment
  given: {bill_month: 2021-01, kwh: 400, earlier: [200, 100, 300]}
  expect: {fca: 135.46}  # October's 200 x 0.2925 + November's 100 x 0.7696
- name: A negative fuel adjustment is a credit
  given: {bill_month: 2025-12, kwh: 250, earlier: [300, 250]}
  expect: {fca: -264.48}  # 300 x -0.8816
- name: A month of no units has no fuel adjustment
  given: {bill_month: 2026-04, kwh: 250, earlier: [0, 250]}
  expect: {fca: 0, no_warning: left out}
- name: A month that is not on record has no fuel adjustment, and the bill says so
  given: {bill_month: 2026-04, kwh: 250, earlier: [250]}
  expect: {fca: 0, warning: The units of 2026-02 were not given}

- name: A home that was protected in the month misses its refund, though it is unprotected now
  given: {bill_month: 2025-12, kwh: 300, earlier: [150, 250]}
  expect: {status: unprotected, fca: 0}
- name: A home that was unprotected in the month gets its refund, though it is protected now
  given: {bill_month: 2025-12, kwh: 150, earlier: [250, 150, 150, 150, 150, 150, 150, 150]}
  expect: {status: protected, fca: -132.24}  # April is six bills before October; 150 x -0.8816
- name: A home that was lifeline in the month is exempt, though it is not now
  given: {bill_month: 2026-04, sanctioned_load_kw: 1, kwh: 150, earlier: [40, 150]}
  expect: {status: protected, fca: 0}
- name: In 2019 a lifeline month bears no fuel adjustment
  given: {bill_month: 2019-07, sanctioned_load_kw: 1, kwh: 150, earlier: [40, 150]}
  expect: {fca: 0}
- name: Vehicle charging bears no fuel adjustment
  given: {bill_month: 2026-04, tariff: A-2(d), kwh: 1000, earlier: [1000, 1000]}
  expect: {fca: 0}
- name: A prepaid meter bears no fuel adjustment
  given: {bill_month: 2026-04, prepaid: true, kwh: 300, earlier: [300, 300]}
  expect: {fca: 0}

- name: The fuel adjustment is taxed as if its month were billed again
  given: {bill_month: 2026-04, kwh: 100, earlier: [100, 100]}
  # February: energy 1054, fixed 400 x 17/28 = 242.86, quarterly 32.98, surcharge 43.
  #   Duty 16.30 without the adjustment and 18.44 with it. GST 250 (on 1389.14) and 276 (on 1533.63).
  # April: energy 1054, fixed 400, quarterly 35.04, surcharge 43. Duty 16.34. GST 279 (on 1548.38).
  expect:
    fca: 142.35  # 100 x 1.4235
    duty: 18.48  # 16.34 + 2.14
    gst: 305  # 279 + 26
    payable: 1998  # 1532.04 + 142.35 + 18.48 + 305 = 1997.87
    late_steps: {2026-05-16: 77, 2026-05-19: 153}  # 10% of 1532.04, without the adjustment
- name: The fuel adjustment is taxed at its own month's rate
  catalogue:
    taxes:
      - {id: gst-2025, until: 2026-04-01}
      - id: gst-raised
        code: gst
        name: General sales tax
        from: 2026-04-01
        exempt: [KE]
        base: [energy, fixed, qta, fc_surcharge, fca, duty]
        bands: [{share: 0.25}]
        rounding: rupee
        source: Made up
        confidence: ours
  given: {bill_month: 2026-04, kwh: 100, earlier: [100, 100]}
  expect: {gst: 413}  # 25% of 1548.38 = 387, and February's 26 at 18% as above
- name: The fuel adjustment can push its month over the income-tax threshold
  given: {bill_month: 2026-09, tax_filer: false, kwh: 100, earlier: [480, 100]}
  # July: 18696 + 1000 - 953.14 + 1550.40 = 20293.26. With duty 266.14 and GST 3701 it is 24260.40.
  # With the adjustment, duty 280.96 and GST 3881 it is 25443.11.
  expect: {fca: 987.89, income_tax: 1908}  # 480 x 2.0581; 7.5% of 25443.11
- name: A month that no schedule covers has its fuel adjustment taxed on this bill, with a warning
  given: {bill_month: 2025-08, kwh: 300, earlier: [300, 300]}
  expect:
    fca: -233.16  # June's 300 x -0.7772
    duty: 136.96  # 1.5% of (9930 - 566.43 - 233.16)
    gst: 1843  # 18% of (9130.41 + 969 + 136.96) = 1842.55
    warning: The bill for 2025-06 cannot be rebuilt
- name: A month that no schedule covers still has its status
  given: {bill_month: 2025-08, kwh: 300, earlier: [150, 300]}
  expect: {fca: 0}  # protected in June

- name: One company's losses gross up no other company's fuel adjustment
  catalogue:
    fuel_losses: [{id: losses, from: 2025-07-01, only: [IESCO], share: 0.0345, source: Made up, confidence: ours}]
  given: {bill_month: 2025-11, kwh: 300, earlier: [400, 300]}
  expect: {fca: -192.48}  # 400 x -0.4812
