# Made up. Any item may be left out.
return_on_rate_base: {reference_rs_m: 290, reference_assets_rs_m: 2000, revised_assets_rs_m: 2200}
operation_and_maintenance: {reference_rs_m: 1000, cpi_change: 0.12, efficiency_factor: 0.03}
salaries: {reference_rs_m: 3000, increase: 0.10}
depreciation: {reference_rs_m: 150, reference_assets_rs_m: 3900, revised_assets_rs_m: 4680}
other_income: {reference_rs_m: 700, latest_rs_m: 760}
