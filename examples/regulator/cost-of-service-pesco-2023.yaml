# From Annex-2 of PESCO's use-of-system petition of September 2023. Model-transcribed.
name: PESCO, 2023-24
requirement:
  - {item: Energy charge, function: energy, rs_m: 102570}
  - {item: Capacity charge, function: capacity, rs_m: 216009}
  - {item: Transmission and market operator, function: transmission, rs_m: 17481}
  - {item: O&M, function: distribution, rs_m: 31415, customer_pct: 35}
  - {item: Depreciation, function: distribution, rs_m: 4343, customer_pct: 20}
  - {item: Return on rate base, function: distribution, rs_m: 16573, customer_pct: 18, bears_prior_year: false}
  - {item: Bad debts, function: distribution, rs_m: 1366, customer_pct: 18}
  - {item: Other income, function: distribution, rs_m: -3590, customer_pct: 18}
  - {item: Prior-year adjustment, function: prior_year, rs_m: 4476, customer_pct: 35}
losses:
  - {voltage_kv: 132, loss_pct: 2.50}
  - {voltage_kv: 11, loss_pct: 13.19}
  - {voltage_kv: 0.4, loss_pct: 7.55}  # 0.2 kV shares it
distribution_rates:
  - {voltage_kv: 132, demand_rs_per_kw_month: 813.96, customer_rs_per_kwh: 0.68}
  - {voltage_kv: 11, demand_rs_per_kw_month: 1242.58, customer_rs_per_kwh: 0.72}
  - {voltage_kv: 0.4, demand_rs_per_kw_month: 1719.14, customer_rs_per_kwh: 0.76}
  - {voltage_kv: 0.2, demand_rs_per_kw_month: 1719.14, customer_rs_per_kwh: 0.85}
