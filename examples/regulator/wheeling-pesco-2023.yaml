# From PESCO's use-of-system petition of September 2023: costs from Annex-2, average tariffs from Annex-1.
# Model-transcribed.
code: pesco-worked-out
disco: PESCO
source: Worked out from PESCO's use-of-system petition of September 2023
from: 2023-07-01
until: 2024-07-01
losses:
  - {voltage_kv: 132, loss_pct: 2.50}
  - {voltage_kv: 11, loss_pct: 13.19}
charged:
  energy_losses: null  # The petition names no payee for losses.
  capacity: supplier_of_last_resort
  transmission: NTDC
  distribution: distribution_licensee
  network_losses: null
  cross_subsidy: supplier_of_last_resort
captive_exempt: [capacity, cross_subsidy]
hybrid_fixed_pct: 30
classes:
  - tariff: B-3
    voltage_kv: 11
    average_tariff_rs_per_kwh: 38.29
    study:
      sales_gwh: 951.66
      demand_mw: 194
      cost_rs_m: 31498.94
      costs: {energy: 7599, capacity: 18798, transmission: 1521, distribution: 3581}
  - tariff: B-4
    voltage_kv: 132
    average_tariff_rs_per_kwh: 38.273
    study:
      sales_gwh: 858.47
      demand_mw: 189
      cost_rs_m: 25546.41
      costs: {energy: 5950, capacity: 15878, transmission: 1285, distribution: 2433}
  - tariff: C-2(b)
    voltage_kv: 11
    average_tariff_rs_per_kwh: 41.676
    study:
      sales_gwh: 378.40
      demand_mw: 73
      cost_rs_m: 12071.57
      costs: {energy: 3021, capacity: 7108, transmission: 575, distribution: 1368}
  - tariff: C-3(b)
    voltage_kv: 132
    average_tariff_rs_per_kwh: 41.663
    study:
      sales_gwh: 18.51
      demand_mw: 4
      cost_rs_m: 544.68
      costs: {energy: 128, capacity: 337, transmission: 27, distribution: 52}
