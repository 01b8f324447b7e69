- name: A month between the schedules is refused
  given: {bill_month: 2023-05, kwh: 100}
  expect: {refusal: No schedule covers 2023-05-01}
- name: The last period of the 2019 schedule is billed
  given: {bill_month: 2021-02, period_start: 2021-01-12, period_end: 2021-02-12, kwh: 100}
  expect: {energy: 579}  # 100 x 5.79
- name: One day past the 2019 schedule refuses the whole period
  given: {bill_month: 2021-02, period_start: 2021-01-13, period_end: 2021-02-13, kwh: 100}
  expect: {refusal: No schedule covers 2021-02-12}
- name: One day before July 2025 refuses the whole period
  given: {bill_month: 2025-07, period_start: 2025-06-30, kwh: 100}
  expect: {refusal: No schedule covers 2025-06-30}
- name: HAZECO has no schedule for 2019
  given: {bill_month: 2019-03, disco: HAZECO, kwh: 100}
  expect: {refusal: No schedule covers 2019-03-01 for HAZECO}
- name: K-Electric has no schedule for 2019
  given: {bill_month: 2019-03, disco: KE, kwh: 100}
  expect: {refusal: No schedule covers 2019-03-01 for KE}
- name: An unknown company is refused with the known ones
  given: {bill_month: 2026-04, disco: WAPDA, kwh: 100}
  expect: {refusal: "FESCO, GEPCO"}
- name: Half a tariff code is refused with the codes that it could mean
  given: {bill_month: 2026-04, tariff: A-1, kwh: 100}
  expect: {refusal: did you mean A-1(a) or A-1(b)}
- name: A tariff that the day's schedule lacks is refused
  given: {bill_month: 2026-04, tariff: I, kwh: 100}
  expect: {refusal: has no tariff I}
- name: A time-of-use tariff without peak units is refused
  given: {bill_month: 2026-04, tariff: A-1(b), kwh: 100}
  expect: {refusal: do not give peak and off-peak units}
- name: A demand tariff without a demand is refused
  given: {bill_month: 2019-03, tariff: B-2(a), kwh: 100}
  expect: {refusal: charged on maximum demand}
- name: Peak and off-peak units must add up to the total
  given: {bill_month: 2026-04, tariff: A-1(b), kwh: 100, peak_kwh: 10, off_peak_kwh: 80}
  expect: {refusal: do not add up}
- name: Negative units are refused
  given: {bill_month: 2026-04, kwh: -1}
  expect: {refusal: greater than or equal to 0}
- name: A period that ends before it starts is refused
  given: {bill_month: 2026-04, period_end: 2026-03-31, kwh: 100}
  expect: {refusal: period_end must be 1 to 62 days after}
- name: A bill month far from its period is refused
  given: {bill_month: 2026-09, period_start: 2026-04-01, period_end: 2026-05-01, kwh: 100}
  expect: {refusal: does not go with a period}
- name: History cannot hold the month being billed
  given: {bill_month: 2026-04, kwh: 100, history: [{month: 2026-04, kwh: 100}]}
  expect: {refusal: only months before bill_month}

- name: A bill of 2019 warns that its adjustments are not all held
  given: {bill_month: 2019-03, kwh: 100}
  expect: {warning: may lack fuel and quarterly adjustments}
- name: A bill whose adjustments are all held does not warn of them
  given: {bill_month: 2026-10, kwh: 100}
  expect: {no_warning: may lack}
- name: A bill after the last fuel adjustment held warns of that alone
  catalogue:
    completeness: [{id: adjustments-held, until: 2026-12-01, fuel_through: 2026-10}]
  given: {bill_month: 2026-11, kwh: 100}
  expect: {warning: may lack fuel adjustments}
- name: A bill after the last quarterly adjustment held warns of that alone
  catalogue:
    completeness: [{id: adjustments-held, until: 2026-12-01, fuel_through: 2026-12}]
  given: {bill_month: 2026-12, kwh: 100}
  expect: {warning: may lack quarterly adjustments}
- name: A bill on a secondary rate says so
  given: {bill_month: 2026-04, kwh: 550}
  expect: {warning: "Secondary figures, not confirmed by a gazette or an issued bill: energy, fixed"}
- name: A bill on confirmed rates has no such warning
  given: {bill_month: 2026-04, kwh: 250, earlier: [250, 250]}
  expect: {no_warning: Secondary}
- name: Protection assumed for want of history is said on the bill
  given: {bill_month: 2026-04, kwh: 150}
  expect: {warning: taken to be protected}
- name: A final bill says that fuel adjustments are still to come
  given: {bill_month: 2026-04, final: true, kwh: 150}
  expect: {warning: fuel adjustments for the last months follow}
