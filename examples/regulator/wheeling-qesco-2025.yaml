# QESCO's Proposal 1, from the tables of its cost study (Annex-2). Model-transcribed.
code: qesco-worked-out
disco: QESCO
source: Worked out from QESCO's petition for 2025-26 grid charges
from: 2025-07-01
until: 2026-07-01
losses:
  - {voltage_kv: 132, loss_pct: 1.30}
  # Table 4 rounds this to 9.74. Tables 22 and 23 give 1 - 11473.40 / 12878.77 / 0.987.
  - {voltage_kv: 11, loss_pct: 9.7389}
charged: {transmission: NTDC, distribution: distribution_licensee, cross_subsidy: supplier_of_last_resort}
hybrid_fixed_pct: 30
# The study's costs exceed its total by Rs 53.53 million, and its rates per unit take that off transmission.
balancing: transmission
classes:
  - tariff: B-3
    voltage_kv: 11
    study:
      sales_gwh: 106.91
      demand_mw: 5.817675  # Printed as 5.82. It is cost_rs_m / 12 / Table 13's Rs 29,637.27 a kW.
      cost_rs_m: 2069.04
      revenue_rs_m: 3487.14
      costs_in: rs_per_kw_month
      costs: {energy: 16758.50, capacity: 5774.69, transmission: 571.28, market_operator: 3.93, distribution: 6535.69}
  - {tariff: B-4, voltage_kv: 132, like: B-3, average_tariff_rs_per_kwh: 30.565}
  - tariff: C-2(b)
    voltage_kv: 11
    study:
      sales_gwh: 148.19
      demand_mw: 17.792131  # Printed as 17.79. It is cost_rs_m / 12 / Table 13's Rs 18,689.77 a kW.
      cost_rs_m: 3990.37
      revenue_rs_m: 6212.17
      costs_in: rs_per_kw_month
      costs: {energy: 7595.56, capacity: 5774.69, transmission: 571.28, market_operator: 3.93, distribution: 4751.13}
# C-3 is like C-2(b) at 132 kV, but its average tariff is illegible in the petition.
