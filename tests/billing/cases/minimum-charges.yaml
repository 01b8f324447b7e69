- name: In 2019 a single-phase home pays at least Rs 75
  given: {bill_month: 2019-03, kwh: 5}
  expect: {minimum: 46.05, fc_surcharge: 2.15}  # 75 - 5 x 5.79; the surcharge comes on top
- name: In 2019 a three-phase home pays at least Rs 150
  given: {bill_month: 2019-03, tariff: A-1(b), phase: 3, peak_kwh: 0, off_peak_kwh: 0}
  expect: {minimum: 150}
- name: In 2019 a lifeline home pays the minimum too
  given: {bill_month: 2019-03, sanctioned_load_kw: 1, kwh: 10}
  expect: {minimum: 55}  # 75 - 10 x 2
- name: A bill just over its minimum has no top-up
  given: {bill_month: 2019-03, kwh: 13}
  expect: {energy: 75.27, minimum: 0}  # 13 x 5.79
- name: The top-up bears GST but not duty
  given: {bill_month: 2019-03, kwh: 0}
  expect: {minimum: 75, duty: 0, gst: 13, payable: 123}  # 17% of 75 = 12.75; 75 + 13 + TV fee 35
- name: In 2019 a single-phase shop pays at least Rs 175
  given: {bill_month: 2019-03, tariff: A-2(a), kwh: 5}
  expect: {minimum: 85}  # 175 - 5 x 18
- name: In 2019 a three-phase shop pays at least Rs 350, fixed charge included
  given: {bill_month: 2019-03, tariff: A-2(b), phase: 3, kwh: 0, max_demand_kw: 0.5}
  expect: {minimum: 150}  # 350 - 0.5 x 400
- name: In 2019 general services have the commercial minimum
  given: {bill_month: 2019-03, tariff: A-3, kwh: 0}
  expect: {minimum: 175}
- name: In 2019 B-1 pays at least Rs 350, counted before its relief
  given: {bill_month: 2019-03, tariff: B-1(a), phase: 3, kwh: 10}
  expect: {minimum: 197.20, relief: -30}  # 350 - 10 x 15.28
- name: In 2019 B-2 pays at least Rs 2,000
  given: {bill_month: 2019-03, tariff: B-2(a), kwh: 10, max_demand_kw: 1}
  expect: {minimum: 1452.20}  # 2000 - 10 x 14.78 - 400
- name: In 2019 B-3 pays at least Rs 50,000
  given: {bill_month: 2019-03, tariff: B-3, peak_kwh: 0, off_peak_kwh: 0, max_demand_kw: 10}
  expect: {minimum: 46200}  # 50000 - 10 x 380
- name: In 2019 B-4 pays at least Rs 500,000
  given: {bill_month: 2019-03, tariff: B-4, peak_kwh: 0, off_peak_kwh: 0, max_demand_kw: 100}
  expect: {minimum: 464000}  # 500000 - 100 x 360
- name: The power-factor penalty does not count toward the minimum
  given: {bill_month: 2019-03, tariff: B-2(a), kwh: 10, max_demand_kw: 1, power_factor: 0.80}
  expect: {minimum: 1452.20, power_factor: 80}  # 2000 - 147.80 - 400; 20% of 400
- name: In 2019 D-1 pays at least Rs 2,000
  given: {bill_month: 2019-03, tariff: D-1(a), kwh: 100}
  expect: {minimum: 432}  # 2000 - 100 x 15.68
- name: In 2019 D-2 pays at least Rs 2,000
  given: {bill_month: 2019-03, tariff: D-2(a), sanctioned_load_kw: 5, kwh: 100}
  expect: {minimum: 465}  # 2000 - 100 x 5.35 - 5 x 200
- name: Bulk supply has no minimum
  given: {bill_month: 2019-03, tariff: C-1(a), kwh: 0}
  expect: {minimum: 0, payable: 0}

- name: From 2025 the quarterly adjustment counts toward a home's Rs 75
  given: {bill_month: 2025-12, kwh: 5}
  expect: {energy: 52.70, qta: 1.65, minimum: 20.65}  # 5 x 10.54; 5 x 0.3298; 75 less both
- name: From 2025 a three-phase home with no fixed charge pays at least Rs 150
  given: {bill_month: 2025-11, phase: 3, kwh: 0}
  expect: {minimum: 150}
- name: In 2026 a lifeline home still has the minimum, having no fixed charge
  given: {bill_month: 2026-04, sanctioned_load_kw: 1, kwh: 10}
  expect: {minimum: 35.50}  # 75 - 10 x 3.95
- name: In 2026 a fixed charge, however small, displaces a home's minimum
  given: {bill_month: 2026-04, sanctioned_load_kw: 0.25, kwh: 0, earlier: [150]}
  expect: {fixed: 50, minimum: 0}  # 0.25 x 200
- name: From 2025 a farm pays at least Rs 2,000, fixed charge or not
  given: {bill_month: 2025-11, tariff: D-2(a), kwh: 10}
  expect: {minimum: 911}  # 2000 - 10 x 28.90 - 2 x 400
- name: From 2025 industry has no minimum
  given: {bill_month: 2025-11, tariff: B-3, sanctioned_load_kw: 40, peak_kwh: 0, off_peak_kwh: 0, max_demand_kw: 0}
  expect: {fixed: 12500, minimum: 0}  # 40 / 4 x 1250

# Temporary supply, E-1.
- name: A temporary home pays at least Rs 50 a day
  given: {bill_month: 2019-03, tariff: E-1(i), kwh: 10}
  expect: {minimum: 1341.60}  # 31 x 50 - 10 x 20.84
- name: A temporary shop pays at least Rs 50 a day
  given: {bill_month: 2019-04, tariff: E-1(ii), kwh: 10}
  expect: {minimum: 1316.10}  # 30 x 50 - 10 x 18.39
- name: A temporary supply of three days pays at least Rs 500
  given: {bill_month: 2019-03, period_end: 2019-03-04, tariff: E-1(i), since: 2019-03-01, final: true, kwh: 10}
  expect: {minimum: 291.60}  # 500 - 208.40
- name: A temporary bill with nothing before it stands for the whole supply
  given: {bill_month: 2019-03, period_end: 2019-03-04, tariff: E-1(i), kwh: 10}
  expect: {minimum: 291.60}  # 500 - 208.40
- name: A temporary supply that goes on is not yet held to Rs 500
  given: {bill_month: 2019-03, period_end: 2019-03-04, tariff: E-1(i), since: 2019-03-01, kwh: 0}
  expect: {minimum: 150}  # 3 x 50
- name: A temporary supply's last bill does not ask for the Rs 500 again
  given: {bill_month: 2019-03, period_end: 2019-03-04, tariff: E-1(i), since: 2019-02-01, final: true, kwh: 0, earlier: [10]}
  expect: {minimum: 150}  # 3 x 50; February paid at least 28 x 50

# Public lighting, G.
- name: Public lighting pays at least Rs 500 for each kW of lamps
  given: {bill_month: 2019-03, tariff: G, lamp_kw: 10, kwh: 100}
  expect: {minimum: 3132}  # 5000 - 100 x 18.68
- name: Fifteen days of lighting are not a month
  given: {bill_month: 2019-03, period_end: 2019-03-16, tariff: G, lamp_kw: 10, kwh: 100}
  expect: {minimum: 0}
- name: Sixteen days of lighting are a month
  given: {bill_month: 2019-03, period_end: 2019-03-17, tariff: G, lamp_kw: 10, kwh: 100}
  expect: {minimum: 3132}  # 5000 - 1868
- name: A month and fifteen days of lighting are one month
  given: {bill_month: 2019-04, period_start: 2019-03-10, period_end: 2019-04-25, tariff: G, lamp_kw: 10, kwh: 100}
  expect: {minimum: 3132}  # 5000 - 1868
- name: A month and sixteen days of lighting are two months
  given: {bill_month: 2019-04, period_start: 2019-03-10, period_end: 2019-04-26, tariff: G, lamp_kw: 10, kwh: 100}
  expect: {minimum: 8132}  # 10000 - 1868
- name: Lighting with no lamp capacity on record goes by its load, with a warning
  given: {bill_month: 2019-03, tariff: G, sanctioned_load_kw: 4, kwh: 100}
  expect: {minimum: 132, warning: no lamp_kw}  # 2000 - 1868
