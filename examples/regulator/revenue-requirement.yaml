# Made up.
power_purchase:
  purchased_gwh: 10000
  energy_rs_per_kwh: 9.50
  capacity_rs_m: 150000
  transmission_rs_m: 14000
  fees_rs_m: {market operator: 40, system operator: 60}
distribution_margin_rs_m: 30000
rate_base_rs_m: 2000
capital: {equity_share: 0.40, cost_of_equity: 0.18, cost_of_debt: 0.13}  # or rate_of_return: 0.145
depreciation_rs_m: 150
expenses_rs_m: 4000
taxes_rs_m: 100
other_costs_rs_m: 60
other_income_rs_m: 700
prior_year_rs_m: -5000
sales_gwh: 9000
