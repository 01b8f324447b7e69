# One case for each tariff code. Tariff F is in seasonal.yaml.
# The C rates take their second decimal from the 2026 schedule.
- name: From July 2025 an unprotected home pays Rs 22.44 on all of 100 units
  given: {bill_month: 2025-11, kwh: 100, earlier: [300]}
  expect: {status: unprotected, energy: 2244.00, fixed: 0}  # 100 x 22.44
- name: From July 2025 an unprotected home pays Rs 28.91 on all of 101 units
  given: {bill_month: 2025-11, kwh: 101, earlier: [300]}
  expect: {status: unprotected, energy: 2919.91, fixed: 0}  # 101 x 28.91
- name: From July 2025 an unprotected home pays Rs 28.91 on all of 200 units
  given: {bill_month: 2025-11, kwh: 200, earlier: [300]}
  expect: {status: unprotected, energy: 5782.00, fixed: 0}  # 200 x 28.91
- name: From July 2025 an unprotected home pays Rs 33.10 on all of 201 units
  given: {bill_month: 2025-11, kwh: 201, earlier: [300]}
  expect: {status: unprotected, energy: 6653.10, fixed: 0}  # 201 x 33.10
- name: From July 2025 an unprotected home pays Rs 33.10 on all of 300 units
  given: {bill_month: 2025-11, kwh: 300, earlier: [300]}
  expect: {status: unprotected, energy: 9930.00, fixed: 0}  # 300 x 33.10
- name: From July 2025 an unprotected home pays Rs 37.99 on all of 301 units
  given: {bill_month: 2025-11, kwh: 301, earlier: [300]}
  expect: {status: unprotected, energy: 11434.99, fixed: 200}  # 301 x 37.99
- name: From July 2025 an unprotected home pays Rs 37.99 on all of 400 units
  given: {bill_month: 2025-11, kwh: 400, earlier: [300]}
  expect: {status: unprotected, energy: 15196.00, fixed: 200}  # 400 x 37.99
- name: From July 2025 an unprotected home pays Rs 40.20 on all of 401 units
  given: {bill_month: 2025-11, kwh: 401, earlier: [300]}
  expect: {status: unprotected, energy: 16120.20, fixed: 400}  # 401 x 40.20
- name: From July 2025 an unprotected home pays Rs 40.20 on all of 500 units
  given: {bill_month: 2025-11, kwh: 500, earlier: [300]}
  expect: {status: unprotected, energy: 20100.00, fixed: 400}  # 500 x 40.20
- name: From July 2025 an unprotected home pays Rs 41.62 on all of 501 units
  given: {bill_month: 2025-11, kwh: 501, earlier: [300]}
  expect: {status: unprotected, energy: 20851.62, fixed: 600}  # 501 x 41.62
- name: From July 2025 an unprotected home pays Rs 41.62 on all of 600 units
  given: {bill_month: 2025-11, kwh: 600, earlier: [300]}
  expect: {status: unprotected, energy: 24972.00, fixed: 600}  # 600 x 41.62
- name: From July 2025 an unprotected home pays Rs 42.76 on all of 601 units
  given: {bill_month: 2025-11, kwh: 601, earlier: [300]}
  expect: {status: unprotected, energy: 25698.76, fixed: 800}  # 601 x 42.76
- name: From July 2025 an unprotected home pays Rs 42.76 on all of 700 units
  given: {bill_month: 2025-11, kwh: 700, earlier: [300]}
  expect: {status: unprotected, energy: 29932.00, fixed: 800}  # 700 x 42.76
- name: From July 2025 an unprotected home pays Rs 47.69 on all of 701 units
  given: {bill_month: 2025-11, kwh: 701, earlier: [300]}
  expect: {status: unprotected, energy: 33430.69, fixed: 1000}  # 701 x 47.69

- name: From July 2025 tariff A-1(b) pays peak and off-peak rates and a charge per consumer
  given: {bill_month: 2025-11, tariff: A-1(b), peak_kwh: 100, off_peak_kwh: 1000}
  expect: {energy: 45215, fixed: 1000}  # 100 x 46.85 + 1000 x 40.53
- name: From July 2025 tariff A-2(a) pays one rate and a charge per consumer
  given: {bill_month: 2025-11, tariff: A-2(a), kwh: 1000}
  expect: {energy: 37440, fixed: 1000}  # 1000 x 37.44
- name: From July 2025 tariff A-2(b) pays one rate and a charge on its demand
  given: {bill_month: 2025-11, tariff: A-2(b), kwh: 1000, sanctioned_load_kw: 50, max_demand_kw: 40}
  expect: {energy: 39760, fixed: 50000}  # 1000 x 39.76; 40 kW x 1250
- name: From July 2025 tariff A-2(c) pays peak and off-peak rates and a charge on its demand
  given: {bill_month: 2025-11, tariff: A-2(c), peak_kwh: 100, off_peak_kwh: 1000, sanctioned_load_kw: 50, max_demand_kw: 40}
  expect: {energy: 39532, fixed: 50000}  # 100 x 43.82 + 1000 x 35.15; 40 kW x 1250
- name: From July 2025 tariff A-2(d) pays one rate and no fixed charge
  given: {bill_month: 2025-11, tariff: A-2(d), kwh: 1000}
  expect: {energy: 23570, fixed: 0}  # 1000 x 23.57
- name: From July 2025 tariff A-3 pays one rate and a charge per consumer
  given: {bill_month: 2025-11, tariff: A-3, kwh: 1000}
  expect: {energy: 42480, fixed: 1000}  # 1000 x 42.48
- name: From July 2025 tariff B-1(a) pays one rate and a charge per consumer
  given: {bill_month: 2025-11, tariff: B-1(a), kwh: 1000}
  expect: {energy: 30800, fixed: 1000}  # 1000 x 30.80
- name: From July 2025 tariff B-1(b) pays peak and off-peak rates and a charge per consumer
  given: {bill_month: 2025-11, tariff: B-1(b), peak_kwh: 100, off_peak_kwh: 1000}
  expect: {energy: 33724, fixed: 1000}  # 100 x 36.74 + 1000 x 30.05
- name: From July 2025 tariff B-2(a) pays one rate and a charge on its demand
  given: {bill_month: 2025-11, tariff: B-2(a), kwh: 1000, sanctioned_load_kw: 50, max_demand_kw: 40}
  expect: {energy: 30730, fixed: 50000}  # 1000 x 30.73; 40 kW x 1250
- name: From July 2025 tariff B-2(b) pays peak and off-peak rates and a charge on its demand
  given: {bill_month: 2025-11, tariff: B-2(b), peak_kwh: 100, off_peak_kwh: 1000, sanctioned_load_kw: 50, max_demand_kw: 40}
  expect: {energy: 31078, fixed: 50000}  # 100 x 36.68 + 1000 x 27.41; 40 kW x 1250
- name: From July 2025 tariff B-3 pays peak and off-peak rates and a charge on its demand
  given: {bill_month: 2025-11, tariff: B-3, peak_kwh: 100, off_peak_kwh: 1000, sanctioned_load_kw: 50, max_demand_kw: 40}
  expect: {energy: 31908, fixed: 50000}  # 100 x 36.68 + 1000 x 28.24; 40 kW x 1250
- name: From July 2025 tariff B-4 pays peak and off-peak rates and a charge on its demand
  given: {bill_month: 2025-11, tariff: B-4, peak_kwh: 100, off_peak_kwh: 1000, sanctioned_load_kw: 50, max_demand_kw: 40}
  expect: {energy: 31628, fixed: 50000}  # 100 x 36.68 + 1000 x 27.96; 40 kW x 1250
- name: From July 2025 tariff C-1(a) pays one rate and a charge per consumer
  given: {bill_month: 2025-11, tariff: C-1(a), kwh: 1000}
  expect: {energy: 43390, fixed: 2000}  # 1000 x 43.39
- name: From July 2025 tariff C-1(b) pays one rate and a charge on its demand
  given: {bill_month: 2025-11, tariff: C-1(b), kwh: 1000, sanctioned_load_kw: 50, max_demand_kw: 40}
  expect: {energy: 40630, fixed: 50000}  # 1000 x 40.63; 40 kW x 1250
- name: From July 2025 tariff C-1(c) pays peak and off-peak rates and a charge on its demand
  given: {bill_month: 2025-11, tariff: C-1(c), peak_kwh: 100, off_peak_kwh: 1000, sanctioned_load_kw: 50, max_demand_kw: 40}
  expect: {energy: 42171, fixed: 50000}  # 100 x 46.31 + 1000 x 37.54; 40 kW x 1250
- name: From July 2025 tariff C-2(a) pays one rate and a charge on its demand
  given: {bill_month: 2025-11, tariff: C-2(a), kwh: 1000, sanctioned_load_kw: 50, max_demand_kw: 40}
  expect: {energy: 40570, fixed: 50000}  # 1000 x 40.57; 40 kW x 1250
- name: From July 2025 tariff C-2(b) pays peak and off-peak rates and a charge on its demand
  given: {bill_month: 2025-11, tariff: C-2(b), peak_kwh: 100, off_peak_kwh: 1000, sanctioned_load_kw: 50, max_demand_kw: 40}
  expect: {energy: 40661, fixed: 50000}  # 100 x 46.31 + 1000 x 36.03; 40 kW x 1250
- name: From July 2025 tariff C-3(a) pays one rate and a charge on its demand
  given: {bill_month: 2025-11, tariff: C-3(a), kwh: 1000, sanctioned_load_kw: 50, max_demand_kw: 40}
  expect: {energy: 40770, fixed: 50000}  # 1000 x 40.77; 40 kW x 1250
- name: From July 2025 tariff C-3(b) pays peak and off-peak rates and a charge on its demand
  given: {bill_month: 2025-11, tariff: C-3(b), peak_kwh: 100, off_peak_kwh: 1000, sanctioned_load_kw: 50, max_demand_kw: 40}
  expect: {energy: 40391, fixed: 50000}  # 100 x 46.31 + 1000 x 35.76; 40 kW x 1250
- name: From July 2025 tariff D-1(a) pays one rate and no fixed charge
  given: {bill_month: 2025-11, tariff: D-1(a), kwh: 1000}
  expect: {energy: 39870, fixed: 0}  # 1000 x 39.87
- name: From July 2025 tariff D-1(b) pays peak and off-peak rates and a charge on its demand
  given: {bill_month: 2025-11, tariff: D-1(b), peak_kwh: 100, off_peak_kwh: 1000, sanctioned_load_kw: 50, max_demand_kw: 40}
  expect: {energy: 38989, fixed: 16000}  # 100 x 42.79 + 1000 x 34.71; 40 kW x 400
- name: From July 2025 tariff D-2(a) pays one rate and a charge on its load
  given: {bill_month: 2025-11, tariff: D-2(a), kwh: 1000, sanctioned_load_kw: 50, max_demand_kw: 40}
  expect: {energy: 28900, fixed: 20000}  # 1000 x 28.90; 50 kW x 400
- name: From July 2025 tariff D-2(b) pays peak and off-peak rates and a charge on its load
  given: {bill_month: 2025-11, tariff: D-2(b), peak_kwh: 100, off_peak_kwh: 1000, sanctioned_load_kw: 50, max_demand_kw: 40}
  expect: {energy: 31644, fixed: 20000}  # 100 x 29.54 + 1000 x 28.69; 50 kW x 400
- name: From July 2025 tariff E-1(i) pays one rate and a charge per consumer
  given: {bill_month: 2025-11, tariff: E-1(i), kwh: 1000}
  expect: {energy: 57940, fixed: 2000}  # 1000 x 57.94
- name: From July 2025 tariff E-1(ii) pays one rate and a charge per consumer
  given: {bill_month: 2025-11, tariff: E-1(ii), kwh: 1000}
  expect: {energy: 53440, fixed: 5000}  # 1000 x 53.44
- name: From July 2025 tariff E-2 pays one rate and a charge per consumer
  given: {bill_month: 2025-11, tariff: E-2, kwh: 1000}
  expect: {energy: 42250, fixed: 5000}  # 1000 x 42.25
- name: From July 2025 tariff G pays one rate and a charge per consumer
  given: {bill_month: 2025-11, tariff: G, kwh: 1000}
  expect: {energy: 42910, fixed: 2000}  # 1000 x 42.91
- name: From July 2025 tariff H pays one rate and a charge per consumer
  given: {bill_month: 2025-11, tariff: H, kwh: 1000}
  expect: {energy: 42100, fixed: 2000}  # 1000 x 42.10
- name: From July 2025 tariff K-AJK pays one rate and a charge on its demand
  given: {bill_month: 2025-11, tariff: K-AJK, kwh: 1000, sanctioned_load_kw: 50, max_demand_kw: 40}
  expect: {energy: 26450, fixed: 50000}  # 1000 x 26.45; 40 kW x 1250
- name: From July 2025 tariff K-AJK-TOU pays peak and off-peak rates and a charge on its demand
  given: {bill_month: 2025-11, tariff: K-AJK-TOU, peak_kwh: 100, off_peak_kwh: 1000, sanctioned_load_kw: 50, max_demand_kw: 40}
  expect: {energy: 28615, fixed: 50000}  # 100 x 28.85 + 1000 x 25.73; 40 kW x 1250
