# The two rates are those of C-2(b) in 2019. The rest is made up.
peak_rs_per_kwh: 21.60
off_peak_rs_per_kwh: 14.80
peak_surcharge_rs_per_kwh: 1.00
off_peak_surcharge_rs_per_kwh: 0.50
load_factor: 0.50
om_rs_per_kwh: 1.20
other_source: {share: 0.10, energy_rs_per_kwh: 12.00, capacity_rs_per_kw_month: 1460}
