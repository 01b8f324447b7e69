# S.R.O. 12(I)/2019. The dollar rates and fuel adjustments here are made up.
- name: Industry gets Rs 3 a unit off, which lowers GST and the late surcharge but not duty
  given: {bill_month: 2019-03, tariff: B-1(a), kwh: 1000}
  expect:
    energy: 15280
    relief: -3000
    duty: 152.80  # 1% of 15280
    gst: 2187  # 17% of (15280 + 430 - 3000 + 152.80) = 2186.68
    payable: 15150  # 12862.80 + 100 + 2187
    late_steps: {2019-04-16: 1281}  # 10% of (15280 + 430 + 100 - 3000)
- name: Relief covers peak and off-peak units alike
  given: {bill_month: 2019-03, tariff: B-3, peak_kwh: 1000, off_peak_kwh: 4000, max_demand_kw: 600}
  expect: {relief: -15000}  # 5000 x 3
- name: Temporary industry gets no relief
  given: {bill_month: 2019-03, tariff: E-2, kwh: 1000}
  expect: {relief: 0}
- name: A shop gets no relief
  given: {bill_month: 2019-03, tariff: A-2(a), kwh: 1000}
  expect: {relief: 0}
- name: Relief and its cap end with the 2019 schedule
  given: {bill_month: 2025-11, tariff: B-1(a), zero_rated: true, kwh: 1000}
  expect: {relief: 0}

- name: Zero-rated industry pays 7.5 cents a unit at last month's dollar rate
  catalogue:
    dollar_rates:
      - {id: february, month: 2019-02, rate: 120, source: Made up, confidence: ours}
      - {id: march, month: 2019-03, rate: 160, source: Made up, confidence: ours}
  given: {bill_month: 2019-03, tariff: B-2(b), zero_rated: true, peak_kwh: 1000, off_peak_kwh: 4000, max_demand_kw: 100}
  expect: {energy: 71060, relief: -26060, fixed: 40000}  # 18780 + 52280, brought down to 5000 x 9.00
- name: The cap is judged on each energy line, and never takes relief away
  catalogue:
    dollar_rates: [{id: february, month: 2019-02, rate: 140, source: Made up, confidence: ours}]
  given: {bill_month: 2019-03, tariff: B-2(b), zero_rated: true, peak_kwh: 1000, off_peak_kwh: 4000, max_demand_kw: 100}
  expect: {relief: -20280}  # peak 1000 x (18.78 - 10.50); off-peak 4000 x 3, as 10.07 is under the cap
- name: A zero-rated bill without the dollar rate is refused
  given: {bill_month: 2019-03, tariff: B-1(a), zero_rated: true, kwh: 1000}
  expect: {refusal: needs the dollar rate at the end of 2019-02}

- name: A negative fuel adjustment smaller than the relief adds nothing to it
  catalogue:
    fuel_adjustments: &small_refund
      - {id: march, consumption_month: 2019-03, bill_month: 2019-05, rate: -1, source: Made up, confidence: ours}
  given: {bill_month: 2019-05, tariff: B-1(a), kwh: 1000, earlier: [2000, 800]}
  # March's -2000 is within its relief of 6000. The payable is as with no adjustment.
  expect: {fca: 0, relief: -3000, payable: 15150}
- name: A negative fuel adjustment larger than the relief gives only the excess
  catalogue:
    fuel_adjustments:
      - {id: march, consumption_month: 2019-03, bill_month: 2019-05, rate: -4, source: Made up, confidence: ours}
  given: {bill_month: 2019-05, tariff: B-1(a), kwh: 500, earlier: [1000, 800]}
  expect: {fca: -1000, relief: -1500}  # March's -4000, less its relief of 3000
- name: A positive fuel adjustment leaves the relief alone
  catalogue:
    fuel_adjustments:
      - {id: march, consumption_month: 2019-03, bill_month: 2019-05, rate: 1, source: Made up, confidence: ours}
  given: {bill_month: 2019-05, tariff: B-1(a), kwh: 500, earlier: [1000, 800]}
  expect: {fca: 1000, relief: -1500}
- name: Industry without relief keeps a negative fuel adjustment whole
  catalogue: {fuel_adjustments: *small_refund}
  given: {bill_month: 2019-05, tariff: E-2, kwh: 500, earlier: [1000, 800]}
  expect: {fca: -1000, relief: 0}
- name: Relief and a negative fuel adjustment do not stack even where the old bill cannot be rebuilt
  catalogue:
    fuel_adjustments: *small_refund
    dollar_rates: [{id: april, month: 2019-04, rate: 140, source: Made up, confidence: ours}]
  given: {bill_month: 2019-05, tariff: B-1(a), zero_rated: true, kwh: 500, earlier: [1000, 800]}
  # March's bill would need February's dollar rate. May's relief is 500 x (15.28 - 10.50) = 2390.
  expect: {fca: 0, relief: -2390, warning: cannot be rebuilt}
