# Made up. List every supplier in the pool.
capacity_rs_m: 20500
liquidated_damages_rs_m: 500
energy_with_gst_rs_m: 18000
energy_without_gst_rs_m: 1000
suppliers:
  - name: North
    demand_mw: 3000
    energy_gwh: 1500
    transmission_fixed_rs_m: 900
    transmission_variable_rs_m: 30
    fees_rs_m: {market operator: 9, system operator: 6}
  - name: South
    demand_mw: 2000
    energy_gwh: 500
    bilateral_capacity_rs_m: 200
    bilateral_energy_rs_m: 150
    transmission_fixed_rs_m: 600
    fees_rs_m: {market operator: 6}
