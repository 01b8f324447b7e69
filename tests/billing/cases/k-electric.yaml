- name: K-Electric taxes the fuel adjustment with this bill, keeps the paisa and rounds the payable up
  given: {bill_month: 2026-04, disco: KE, kwh: 100, earlier: [100, 100]}
  expect:
    fca: 142.35
    duty: 19.12  # 1.5% of (1054 + 35.04 + 43 + 142.35), without the fixed 400
    gst: 304.83  # 18% of (1674.39 + 19.12)
    rounding: 0
    current: 1998.34
    payable: 1999
    late_steps: {2026-05-16: 83.72, 2026-05-19: 167.44}  # 10% of 1674.39, the adjustment included
- name: Paisa carried forward come off before K-Electric rounds up
  given: {bill_month: 2026-04, disco: KE, kwh: 100, earlier: [100, 100], arrears: -0.34}
  expect: {payable: 1998}  # 1998.34 - 0.34
- name: K-Electric's commerce pays 2% duty on all but the fixed charge
  given: {bill_month: 2025-11, disco: KE, tariff: A-2(a), kwh: 100}
  expect: {duty: 81.34, gst: 926.70}  # 2% of (3744 + 323); 18% of (5067 + 81.34)
- name: K-Electric taxes a net-metered home on its gross import
  given: {bill_month: 2025-11, disco: KE, tariff: A-1(b), export_scheme: net_metering, peak_kwh: 100, off_peak_kwh: 400, export_off_peak_kwh: 300}
  expect:
    energy: 8738  # 100 x 46.85 + 100 x 40.53
    duty: 337.68  # 1.5% of (4685 + 400 x 40.53 + 500 x 3.23 = 22512)
    gst: 4292.94  # 18% of (22512 + 1000 + 337.68)
- name: K-Electric's three days do not run past a weekend
  given: {bill_month: 2025-11, disco: KE, kwh: 100, issue_date: 2025-12-03}
  expect: {due_date: 2025-12-17, late_steps: {2025-12-18: 54.85, 2025-12-21: 109.70}}  # of 1054 + 43
- name: The municipal tax is outside GST
  given: {bill_month: 2025-11, disco: KE, kwh: 101}
  expect: {municipal_tax: 20, duty: 16.66, gst: 202.88}  # 18% of (1067.01 + 43.43 + 16.66)
- name: A time-of-use home pays no municipal tax
  given: {bill_month: 2025-11, disco: KE, tariff: A-1(b), peak_kwh: 100, off_peak_kwh: 400}
  expect: {municipal_tax: 0}
- name: Other companies collect no municipal tax
  given: {bill_month: 2025-11, kwh: 500}
  expect: {municipal_tax: 0}

# The municipal tax, at both ends of each band.
- name: The municipal tax on 100 units is nil
  given: {bill_month: 2025-11, disco: KE, kwh: 100}
  expect: {municipal_tax: 0}
- name: The municipal tax on 200 units is Rs 20
  given: {bill_month: 2025-11, disco: KE, kwh: 200}
  expect: {municipal_tax: 20}
- name: The municipal tax on 201 units is Rs 40
  given: {bill_month: 2025-11, disco: KE, kwh: 201}
  expect: {municipal_tax: 40}
- name: The municipal tax on 300 units is Rs 40
  given: {bill_month: 2025-11, disco: KE, kwh: 300}
  expect: {municipal_tax: 40}
- name: The municipal tax on 301 units is Rs 100
  given: {bill_month: 2025-11, disco: KE, kwh: 301}
  expect: {municipal_tax: 100}
- name: The municipal tax on 400 units is Rs 100
  given: {bill_month: 2025-11, disco: KE, kwh: 400}
  expect: {municipal_tax: 100}
- name: The municipal tax on 401 units is Rs 125
  given: {bill_month: 2025-11, disco: KE, kwh: 401}
  expect: {municipal_tax: 125}
- name: The municipal tax on 500 units is Rs 125
  given: {bill_month: 2025-11, disco: KE, kwh: 500}
  expect: {municipal_tax: 125}
- name: The municipal tax on 501 units is Rs 150
  given: {bill_month: 2025-11, disco: KE, kwh: 501}
  expect: {municipal_tax: 150}
- name: The municipal tax on 600 units is Rs 150
  given: {bill_month: 2025-11, disco: KE, kwh: 600}
  expect: {municipal_tax: 150}
- name: The municipal tax on 601 units is Rs 175
  given: {bill_month: 2025-11, disco: KE, kwh: 601}
  expect: {municipal_tax: 175}
- name: The municipal tax on 700 units is Rs 175
  given: {bill_month: 2025-11, disco: KE, kwh: 700}
  expect: {municipal_tax: 175}
- name: The municipal tax on 701 units is Rs 300
  given: {bill_month: 2025-11, disco: KE, kwh: 701}
  expect: {municipal_tax: 300}
