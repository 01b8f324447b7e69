# Billing demand.
- name: In 2019 the fixed charge is on maximum demand, not the load
  given: {bill_month: 2019-03, tariff: B-2(a), sanctioned_load_kw: 400, kwh: 1000, max_demand_kw: 60}
  expect: {fixed: 24000}  # 60 x 400
- name: Demand above the sanctioned load is charged in full
  given: {bill_month: 2019-03, tariff: B-2(a), sanctioned_load_kw: 100, kwh: 1000, max_demand_kw: 120.5}
  expect: {fixed: 48200}  # 120.5 x 400
- name: In 2019 a tube well pays on its sanctioned load
  given: {bill_month: 2019-03, tariff: D-2(a), sanctioned_load_kw: 20, kwh: 1000, max_demand_kw: 25}
  expect: {fixed: 4000}  # 20 x 200
- name: A tube well needs no recorded demand
  given: {bill_month: 2025-11, tariff: D-2(a), sanctioned_load_kw: 20, kwh: 1000}
  expect: {fixed: 8000}  # 20 x 400
- name: From 2025 a new connection pays on at least a quarter of its load
  given: {bill_month: 2025-11, tariff: B-2(a), sanctioned_load_kw: 400, kwh: 1000, max_demand_kw: 60}
  expect: {fixed: 125000}  # 100 x 1250
- name: From 2025 a higher maximum demand displaces the quarter
  given: {bill_month: 2025-11, tariff: B-2(a), sanctioned_load_kw: 400, kwh: 1000, max_demand_kw: 150}
  expect: {fixed: 187500}  # 150 x 1250
- name: The highest demand of sixty months ago still sets the floor
  given:
    bill_month: 2025-11
    tariff: B-2(a)
    sanctioned_load_kw: 400
    kwh: 1000
    max_demand_kw: 60
    history: [{month: 2020-11, kwh: 9000, max_demand_kw: 320}, {month: 2025-10, kwh: 1000, max_demand_kw: 100}]
  expect: {fixed: 100000}  # 320 / 4 x 1250
- name: The highest demand of sixty-one months ago is forgotten
  given:
    bill_month: 2025-11
    tariff: B-2(a)
    sanctioned_load_kw: 400
    kwh: 1000
    max_demand_kw: 60
    history: [{month: 2020-10, kwh: 9000, max_demand_kw: 320}, {month: 2025-10, kwh: 1000, max_demand_kw: 100}]
  expect: {fixed: 75000}  # 60 x 1250, since 100 / 4 is less
- name: An exporter's floor is a quarter of its load, whatever its history
  given:
    bill_month: 2025-11
    tariff: B-2(a)
    sanctioned_load_kw: 400
    export_scheme: net_metering
    kwh: 1000
    max_demand_kw: 60
    history: [{month: 2025-10, kwh: 1000, max_demand_kw: 100}]
  expect: {fixed: 125000}  # 400 / 4 x 1250
- name: From February 2026 an empty home pays on its whole load
  given: {bill_month: 2026-04, sanctioned_load_kw: 3, kwh: 0, earlier: [300]}
  expect: {energy: 0, fixed: 825, minimum: 0}  # 3 x 275
- name: A home on slabs pays on its load even where demand is recorded
  given: {bill_month: 2026-04, sanctioned_load_kw: 3, kwh: 250, max_demand_kw: 4}
  expect: {fixed: 1050}  # 3 x 350
- name: A time-of-use home pays on at least half its load
  given: {bill_month: 2026-04, tariff: A-1(b), sanctioned_load_kw: 10, peak_kwh: 1, off_peak_kwh: 4, max_demand_kw: 4}
  expect: {fixed: 3375}  # 5 x 675
- name: A time-of-use home pays on its demand when that is over half its load
  given: {bill_month: 2026-04, tariff: A-1(b), sanctioned_load_kw: 10, peak_kwh: 1, off_peak_kwh: 4, max_demand_kw: 7}
  expect: {fixed: 4725}  # 7 x 675
- name: A time-of-use home with no recorded demand pays on half its load, with a warning
  given: {bill_month: 2026-04, tariff: A-1(b), sanctioned_load_kw: 10, peak_kwh: 1, off_peak_kwh: 4}
  expect: {fixed: 3375, warning: No maximum demand was recorded}  # 5 x 675

# A moved reading date. A period from 1 March usually has 31 days.
- name: B-3 read four days late pays one month's fixed charge
  given: {bill_month: 2019-03, period_end: 2019-04-05, tariff: B-3, peak_kwh: 1, off_peak_kwh: 4, max_demand_kw: 1000}
  expect: {fixed: 380000}  # 1000 x 380
- name: B-3 read five days late pays for its days
  given: {bill_month: 2019-03, period_end: 2019-04-06, tariff: B-3, peak_kwh: 1, off_peak_kwh: 4, max_demand_kw: 1000}
  expect: {fixed: 456000}  # 380000 x 36 / 30
- name: B-3 read four days early pays one month's fixed charge
  given: {bill_month: 2019-03, period_end: 2019-03-28, tariff: B-3, peak_kwh: 1, off_peak_kwh: 4, max_demand_kw: 1000}
  expect: {fixed: 380000}  # 1000 x 380
- name: B-3 read five days early pays for its days
  given: {bill_month: 2019-03, period_end: 2019-03-27, tariff: B-3, peak_kwh: 1, off_peak_kwh: 4, max_demand_kw: 1000}
  expect: {fixed: 329333.33}  # 380000 x 26 / 30
- name: B-4 is prorated
  given: {bill_month: 2019-03, period_end: 2019-04-06, tariff: B-4, peak_kwh: 1, off_peak_kwh: 4, max_demand_kw: 6000}
  expect: {fixed: 2592000}  # 6000 x 360 x 36 / 30
- name: Bulk supply is prorated
  given: {bill_month: 2019-03, period_end: 2019-03-16, tariff: C-1(b), kwh: 1000, max_demand_kw: 100}
  expect: {fixed: 20000}  # 100 x 400 x 15 / 30
- name: Bulk supply's charge per consumer is prorated too
  given: {bill_month: 2025-11, period_end: 2025-11-16, tariff: C-1(a), kwh: 100}
  expect: {fixed: 1000}  # 2000 x 15 / 30
- name: A tube well is prorated
  given: {bill_month: 2019-03, period_end: 2019-04-06, tariff: D-2(a), sanctioned_load_kw: 20, kwh: 1000}
  expect: {fixed: 4800}  # 20 x 200 x 36 / 30
- name: B-2 is not prorated
  given: {bill_month: 2019-03, period_end: 2019-03-16, tariff: B-2(a), kwh: 1000, max_demand_kw: 100}
  expect: {fixed: 40000}  # 100 x 400
- name: February's 28 days are a whole month
  given: {bill_month: 2019-02, tariff: C-1(b), kwh: 1000, max_demand_kw: 100}
  expect: {fixed: 40000}  # 100 x 400

# Power factor. 100 kW on B-2(a) in 2019 is a fixed charge of Rs 40,000.
- name: A power factor of 0.90 draws no penalty
  given: {bill_month: 2019-03, tariff: B-2(a), kwh: 1000, max_demand_kw: 100, power_factor: 0.90}
  expect: {power_factor: 0}
- name: Each point below 0.90 costs two per cent of the fixed charge
  given: {bill_month: 2019-03, tariff: B-2(a), kwh: 1000, max_demand_kw: 100, power_factor: 0.85}
  expect: {power_factor: 4000}  # 5 x 2% of 40000
- name: The power factor comes from kWh and kVArh
  given: {bill_month: 2019-03, tariff: B-2(a), kwh: 4000, kvarh: 3000, max_demand_kw: 100}
  expect: {power_factor: 8000}  # 4000 / 5000 = 0.80; 10 x 2% of 40000
- name: A power factor of 0.8951 rounds up to the floor
  given: {bill_month: 2019-03, tariff: B-2(a), kwh: 1000, kvarh: 498, max_demand_kw: 100}
  expect: {power_factor: 0}  # 1000 / 1117.14
- name: A power factor of 0.8948 is one point short
  given: {bill_month: 2019-03, tariff: B-2(a), kwh: 1000, kvarh: 499, max_demand_kw: 100}
  expect: {power_factor: 800}  # 1000 / 1117.59; 2% of 40000
- name: A month without units has no power factor
  given: {bill_month: 2019-03, tariff: B-2(a), kwh: 0, kvarh: 50, max_demand_kw: 100}
  expect: {power_factor: 0}
- name: The penalty is on recorded demand even where billing demand is higher
  given: {bill_month: 2025-11, tariff: B-2(a), sanctioned_load_kw: 400, kwh: 1000, max_demand_kw: 60, power_factor: 0.85}
  expect: {fixed: 125000, power_factor: 7500}  # 100 x 1250; 10% of 60 x 1250
- name: A tube well's penalty is on its recorded demand
  given: {bill_month: 2019-03, tariff: D-2(a), sanctioned_load_kw: 20, kwh: 1000, max_demand_kw: 10, power_factor: 0.80}
  expect: {power_factor: 400}  # 20% of 10 x 200
- name: With no recorded demand the penalty is on billing demand
  given: {bill_month: 2019-03, tariff: D-2(a), sanctioned_load_kw: 20, kwh: 1000, power_factor: 0.80}
  expect: {power_factor: 800}  # 20% of 20 x 200
- name: The penalty follows a prorated fixed charge
  given: {bill_month: 2019-03, period_end: 2019-03-16, tariff: C-1(b), kwh: 1000, max_demand_kw: 100, power_factor: 0.85}
  expect: {power_factor: 2000}  # 10% of 40000 x 15 / 30
- name: A tariff with no charge per kW has no penalty
  given: {bill_month: 2025-11, tariff: B-1(a), kwh: 1000, max_demand_kw: 10, power_factor: 0.50}
  expect: {power_factor: 0}
- name: A home has no penalty
  given: {bill_month: 2026-04, tariff: A-1(b), peak_kwh: 100, off_peak_kwh: 400, max_demand_kw: 7, power_factor: 0.50}
  expect: {power_factor: 0}
