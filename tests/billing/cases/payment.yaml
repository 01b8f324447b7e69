# 100 protected units in November 2025: charges 1097, duty 15.81, GST 200, payable 1313. 1 December is a Monday.
- name: A bill is issued as its period ends and is due 14 days later
  given: {bill_month: 2025-11, kwh: 100}
  expect: {issue_date: 2025-12-01, due_date: 2025-12-15, rounding: 0.19, payable: 1313}
- name: A bill is never dated before its period ends
  given: {bill_month: 2025-11, kwh: 100, issue_date: 2025-11-20}
  expect: {issue_date: 2025-12-01}
- name: A due date on a Saturday moves to Monday
  given: {bill_month: 2025-11, kwh: 100, issue_date: 2025-12-06}
  expect: {due_date: 2025-12-22}
- name: A due date on a Sunday moves to Monday
  given: {bill_month: 2025-11, kwh: 100, issue_date: 2025-12-07}
  expect: {due_date: 2025-12-22}
- name: No public holiday is known until one is added
  given: {bill_month: 2025-11, kwh: 100, issue_date: 2025-12-11}
  expect: {due_date: 2025-12-25}
- name: A due date moves past holidays and the weekend after them
  catalogue:
    holidays: [{id: december, days: [2025-12-25, 2025-12-26], source: Made up, confidence: ours}]
  given: {bill_month: 2025-11, kwh: 100, issue_date: 2025-12-11}
  expect: {due_date: 2025-12-29}
- name: The days to pay are a setting
  catalogue:
    conventions: [{id: conventions, days_to_pay: 10, source: Made up, confidence: ours}]
  given: {bill_month: 2025-11, kwh: 100}
  expect: {due_date: 2025-12-11}

- name: From 2025 the surcharge is 5% for three days and then 10%
  given: {bill_month: 2025-11, kwh: 100}
  expect: {late_steps: {2025-12-16: 55, 2025-12-19: 110}}  # 10% of 1097 = 109.70
- name: The 5% is half the rounded 10%, rounded up
  given: {bill_month: 2025-11, kwh: 100, meter_rent: 9}
  expect: {late_steps: {2025-12-16: 56, 2025-12-19: 111}}  # 110.60 is 111; 5% of 1106 would give 55
- name: Three days that end on a Friday are not extended
  given: {bill_month: 2025-11, kwh: 100, issue_date: 2025-12-02}
  expect: {late_steps: {2025-12-17: 55, 2025-12-20: 110}}
- name: Three days that end on a Saturday run on to Monday
  given: {bill_month: 2025-11, kwh: 100, issue_date: 2025-12-03}
  expect: {late_steps: {2025-12-18: 55, 2025-12-23: 110}}
- name: Three days that end on a Sunday run on to Monday
  given: {bill_month: 2025-11, kwh: 100, issue_date: 2025-12-04}
  expect: {late_steps: {2025-12-19: 55, 2025-12-23: 110}}
- name: Arrears are payable but draw no surcharge
  given: {bill_month: 2025-11, kwh: 100, arrears: 5000}
  expect: {current: 1313, payable: 6313, late_steps: {2025-12-16: 55, 2025-12-19: 110}}
- name: A bill that credit covers has no surcharge
  given: {bill_month: 2025-11, kwh: 100, arrears: -1313}
  expect: {payable: 0, late_steps: {}}
