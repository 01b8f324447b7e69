# From Annex-2 of QESCO's petition for 2025-26 grid charges. Model-transcribed.
name: QESCO, 2025-26
requirement:  # The petition's total is Rs 53.53 million less than these items.
  - {item: Energy charge, function: energy, rs_m: 24046.60, bears_prior_year: false}
  - {item: Capacity charge, function: capacity, rs_m: 42794.40}
  - {item: Transmission, function: transmission, rs_m: 4260.04}
  - {item: Market operator, function: market_operator, rs_m: 13.60}
  - {item: O&M, function: distribution, rs_m: 15229, customer_pct: 19}
  - {item: Depreciation, function: distribution, rs_m: 2976, customer_pct: 18}
  - {item: Return on rate base, function: distribution, rs_m: 11296, customer_pct: 26}
  - {item: Other income, function: distribution, rs_m: -1950, customer_pct: 12}
  - {item: Prior-year adjustment, function: prior_year, rs_m: 5978, customer_pct: 20}
# Table 11's totals. They cannot be derived from the requirement.
pools_rs_m: {capacity: 45305, transmission: 4482, market_operator: 31}
losses:
  - {voltage_kv: 132, loss_pct: 1.30}
  - {voltage_kv: 11, loss_pct: 9.74}
  - {voltage_kv: 0.4, loss_pct: 3.69}  # 0.2 kV shares it
distribution_rates:
  - {voltage_kv: 132, demand_rs_per_kw_month: 2234.62, customer_rs_per_kwh: 1.75}
  - {voltage_kv: 11, demand_rs_per_kw_month: 3271.83, customer_rs_per_kwh: 2.13}
  - {voltage_kv: 0.4, demand_rs_per_kw_month: 3439.51, customer_rs_per_kwh: 2.17}
  - {voltage_kv: 0.2, demand_rs_per_kw_month: 3439.51, customer_rs_per_kwh: 2.44}
