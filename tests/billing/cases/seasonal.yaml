# Tariff F, for seasonal industry.
- name: A seasonal mill pays 125% of its B tariff and gets no relief
  given: {bill_month: 2019-11, tariff: F, underlying_tariff: B-2(a), season_start: 11, kwh: 1000, max_demand_kw: 100}
  expect: {energy: 18475, fixed: 50000, relief: 0}  # 1000 x 14.78 x 1.25; 100 x 400 x 1.25
- name: A seasonal mill on time of use pays 125% of both rates
  given: {bill_month: 2019-11, tariff: F, underlying_tariff: B-3, season_start: 11, peak_kwh: 1000, off_peak_kwh: 4000, max_demand_kw: 600}
  expect: {energy: 88375, fixed: 285000}  # (18780 + 51920) x 1.25; 600 x 380 x 1.25
- name: Tariff F carries on under the July 2025 tariff, as a secondary figure
  given: {bill_month: 2025-11, tariff: F, underlying_tariff: B-1(a), season_start: 11, kwh: 1000}
  expect: {energy: 38500, fixed: 1250, warning: Secondary figures}  # 30800 x 1.25; 1000 x 1.25
- name: Tariff F carries on under the February 2026 tariff
  given: {bill_month: 2026-04, tariff: F, underlying_tariff: B-2(a), season_start: 11, kwh: 1000, max_demand_kw: 100}
  expect: {energy: 32700, fixed: 156250}  # 26160 x 1.25; 100 x 1250 x 1.25

- name: An idle sixth month of a season pays on the last running month's demand
  given:
    bill_month: 2020-04
    tariff: F
    underlying_tariff: B-2(a)
    season_start: 11
    since: 2015-11-01
    kwh: 0
    max_demand_kw: 0
    history: &short_season
      - {month: 2019-11, kwh: 9000, max_demand_kw: 100}
      - {month: 2019-12, kwh: 7000, max_demand_kw: 80}
      - {month: 2020-01, kwh: 0, max_demand_kw: 0}
  expect: {fixed: 40000}  # 80 x 400 x 1.25
- name: An idle seventh month of a season pays nothing
  given: {bill_month: 2020-05, tariff: F, underlying_tariff: B-2(a), season_start: 11, since: 2015-11-01, kwh: 0, history: *short_season}
  expect: {fixed: 0, minimum: 0, payable: 0}
- name: A mill that runs in its seventh month pays for it
  given: {bill_month: 2020-05, tariff: F, underlying_tariff: B-2(a), season_start: 11, since: 2015-11-01, kwh: 500, max_demand_kw: 50, history: *short_season}
  expect: {fixed: 25000}  # 50 x 400 x 1.25
- name: The six months count from the first month that the mill ran
  given: {bill_month: 2020-04, tariff: F, underlying_tariff: B-2(a), season_start: 9, since: 2015-09-01, kwh: 0, history: *short_season}
  expect: {fixed: 40000}  # November to April; 80 x 400 x 1.25
- name: A first season pays only for the months that it runs
  given: {bill_month: 2020-02, tariff: F, underlying_tariff: B-2(a), season_start: 11, since: 2019-11-10, kwh: 0, history: *short_season}
  expect: {fixed: 0, payable: 0}
- name: A mill that does not come back for a season pays nothing for it
  given: {bill_month: 2020-12, tariff: F, underlying_tariff: B-2(a), season_start: 11, since: 2015-11-01, kwh: 0, history: *short_season}
  expect: {fixed: 0, payable: 0}

- name: Tariff F without its B tariff is refused
  given: {bill_month: 2019-11, tariff: F, kwh: 1000}
  expect: {refusal: needs the account's underlying_tariff}
- name: Tariff F cannot rest on a commercial tariff
  given: {bill_month: 2019-11, tariff: F, underlying_tariff: A-2(a), season_start: 11, kwh: 1000}
  expect: {refusal: is not a regular industrial tariff}
