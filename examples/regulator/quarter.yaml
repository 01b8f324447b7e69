# Made up, but for LESCO's notified loss target. The reference prices are the shipped ones.
disco: LESCO
loss_share: 0.1176
lifeline_share: 0.01  # 2019 method
projected_sales_gwh: 7000  # 2024 method
months:  # Costs leave out fuel.
  - {month: 2019-01, purchased_gwh: 1650, invoiced_rs_m: 11200, fca_rs_per_kwh: 1.20}
  - {month: 2019-02, purchased_gwh: 1500, invoiced_rs_m: 12300, disallowed_rs_m: 100, fca_rs_per_kwh: 0.80}
  - {month: 2019-03, purchased_gwh: 1900, invoiced_rs_m: 11900, fca_rs_per_kwh: -0.05}
