# Slabs and lifeline under S.R.O. 01(I)/2019.
- name: In 2019 the first 100 units pay the first slab's rate
  given: {bill_month: 2019-03, kwh: 100}
  expect: {energy: 579.00}  # 100 x 5.79
- name: In 2019 the 101st unit opens the second slab
  given: {bill_month: 2019-03, kwh: 101}
  expect: {energy: 587.11}  # 100 x 5.79 + 8.11
- name: In 2019 the 200th unit is still in the second slab
  given: {bill_month: 2019-03, kwh: 200}
  expect: {energy: 1390.00}  # 100 x 5.79 + 100 x 8.11
- name: In 2019 the 201st unit loses the first slab
  given: {bill_month: 2019-03, kwh: 201}
  expect: {energy: 1632.20}  # 200 x 8.11 + 10.20
- name: In 2019 the 300th unit is still in the third slab
  given: {bill_month: 2019-03, kwh: 300}
  expect: {energy: 2642.00}  # 200 x 8.11 + 100 x 10.20
- name: In 2019 the 301st unit loses the second slab
  given: {bill_month: 2019-03, kwh: 301}
  expect: {energy: 3077.60}  # 300 x 10.20 + 17.60
- name: In 2019 the 700th unit is still in the fourth slab
  given: {bill_month: 2019-03, kwh: 700}
  expect: {energy: 10100.00}  # 300 x 10.20 + 400 x 17.60
- name: In 2019 the 701st unit loses the third slab
  given: {bill_month: 2019-03, kwh: 701}
  expect: {energy: 12340.70}  # 700 x 17.60 + 20.70

- name: A home's whole bill of 2019 adds up
  given: {bill_month: 2019-03, kwh: 350}
  expect:
    energy: 3940.00  # 300 x 10.20 + 50 x 17.60
    fixed: 0
    fc_surcharge: 150.50  # 350 x 0.43
    nj_surcharge: 35.00  # 350 x 0.10
    duty: 59.10  # 1.5% of 3940
    gst: 705  # 17% of (3940 + 150.50 + 59.10) = 705.43
    tv_fee: 35
    rounding: 0.40  # the lines above come to 4924.60
    payable: 4925
    late_steps: {2019-04-16: 413}  # 10% of (3940 + 150.50 + 35) = 412.55

- name: In 2019 a lifeline home pays Rs 2 a unit and no surcharges
  given: {bill_month: 2019-03, sanctioned_load_kw: 1, kwh: 50, earlier: [50, 50, 50, 50, 50, 50]}
  expect: {status: lifeline, energy: 100.00, fc_surcharge: 0, nj_surcharge: 0}  # 50 x 2
- name: In 2019 the 51st unit ends lifeline
  given: {bill_month: 2019-03, sanctioned_load_kw: 1, kwh: 51, earlier: [10, 10, 10, 10, 10, 10]}
  expect: {status: null, energy: 295.29}  # 51 x 5.79
- name: In 2019 one high month keeps lifeline while the average is 50
  given: {bill_month: 2019-03, sanctioned_load_kw: 1, kwh: 40, earlier: [100, 40, 40, 40, 40, 40]}
  expect: {status: lifeline, energy: 80.00}  # 300 / 6 = 50; 40 x 2
- name: In 2019 an average just over 50 ends lifeline
  given: {bill_month: 2019-03, sanctioned_load_kw: 1, kwh: 40, earlier: [101, 40, 40, 40, 40, 40]}
  expect: {status: null, energy: 231.60}  # 301 / 6 = 50.17; 40 x 5.79
- name: In 2019 the seventh bill back is outside the lifeline average
  given: {bill_month: 2019-03, sanctioned_load_kw: 1, kwh: 40, earlier: [900, 40, 40, 40, 40, 40, 40]}
  expect: {status: lifeline}
- name: In 2019 a young account's average is over the bills that it has
  given: {bill_month: 2019-03, sanctioned_load_kw: 1, kwh: 40, earlier: [60, 50]}
  expect: {status: null}  # 110 / 2 = 55
- name: In 2019 a load over 1 kW is never lifeline
  given: {bill_month: 2019-03, sanctioned_load_kw: 1.5, kwh: 40}
  expect: {status: null, energy: 231.60}  # 40 x 5.79
- name: In 2019 a three-phase home is never lifeline
  given: {bill_month: 2019-03, sanctioned_load_kw: 1, phase: 3, kwh: 40}
  expect: {status: null, energy: 231.60}  # 40 x 5.79
