# One case for each tariff code. Tariff F is in seasonal.yaml.
- name: From February 2026 an unprotected home pays Rs 22.44 on all of 100 units
  given: {bill_month: 2026-04, kwh: 100, earlier: [300]}
  expect: {status: unprotected, energy: 2244.00, fixed: 550}  # 100 x 22.44; 2 kW x 275
- name: From February 2026 an unprotected home pays Rs 28.91 on all of 101 units
  given: {bill_month: 2026-04, kwh: 101, earlier: [300]}
  expect: {status: unprotected, energy: 2919.91, fixed: 600}  # 101 x 28.91; 2 kW x 300
- name: From February 2026 an unprotected home pays Rs 28.91 on all of 200 units
  given: {bill_month: 2026-04, kwh: 200, earlier: [300]}
  expect: {status: unprotected, energy: 5782.00, fixed: 600}  # 200 x 28.91; 2 kW x 300
- name: From February 2026 an unprotected home pays Rs 33.10 on all of 201 units
  given: {bill_month: 2026-04, kwh: 201, earlier: [300]}
  expect: {status: unprotected, energy: 6653.10, fixed: 700}  # 201 x 33.10; 2 kW x 350
- name: From February 2026 an unprotected home pays Rs 33.10 on all of 300 units
  given: {bill_month: 2026-04, kwh: 300, earlier: [300]}
  expect: {status: unprotected, energy: 9930.00, fixed: 700}  # 300 x 33.10; 2 kW x 350
- name: From February 2026 an unprotected home pays Rs 36.46 on all of 301 units
  given: {bill_month: 2026-04, kwh: 301, earlier: [300]}
  expect: {status: unprotected, energy: 10974.46, fixed: 800}  # 301 x 36.46; 2 kW x 400
- name: From February 2026 an unprotected home pays Rs 36.46 on all of 400 units
  given: {bill_month: 2026-04, kwh: 400, earlier: [300]}
  expect: {status: unprotected, energy: 14584.00, fixed: 800}  # 400 x 36.46; 2 kW x 400
- name: From February 2026 an unprotected home pays Rs 38.95 on all of 401 units
  given: {bill_month: 2026-04, kwh: 401, earlier: [300]}
  expect: {status: unprotected, energy: 15618.95, fixed: 1000}  # 401 x 38.95; 2 kW x 500
- name: From February 2026 an unprotected home pays Rs 38.95 on all of 500 units
  given: {bill_month: 2026-04, kwh: 500, earlier: [300]}
  expect: {status: unprotected, energy: 19475.00, fixed: 1000}  # 500 x 38.95; 2 kW x 500
- name: From February 2026 an unprotected home pays Rs 40.22 on all of 501 units
  given: {bill_month: 2026-04, kwh: 501, earlier: [300]}
  expect: {status: unprotected, energy: 20150.22, fixed: 1350}  # 501 x 40.22; 2 kW x 675
- name: From February 2026 an unprotected home pays Rs 40.22 on all of 600 units
  given: {bill_month: 2026-04, kwh: 600, earlier: [300]}
  expect: {status: unprotected, energy: 24132.00, fixed: 1350}  # 600 x 40.22; 2 kW x 675
- name: From February 2026 an unprotected home pays Rs 41.85 on all of 601 units
  given: {bill_month: 2026-04, kwh: 601, earlier: [300]}
  expect: {status: unprotected, energy: 25151.85, fixed: 1350}  # 601 x 41.85; 2 kW x 675
- name: From February 2026 an unprotected home pays Rs 41.85 on all of 700 units
  given: {bill_month: 2026-04, kwh: 700, earlier: [300]}
  expect: {status: unprotected, energy: 29295.00, fixed: 1350}  # 700 x 41.85; 2 kW x 675
- name: From February 2026 an unprotected home pays Rs 47.20 on all of 701 units
  given: {bill_month: 2026-04, kwh: 701, earlier: [300]}
  expect: {status: unprotected, energy: 33087.20, fixed: 1350}  # 701 x 47.20; 2 kW x 675

- name: From February 2026 tariff A-1(b) pays peak and off-peak rates and a charge on its demand
  given: {bill_month: 2026-04, tariff: A-1(b), peak_kwh: 100, off_peak_kwh: 1000, sanctioned_load_kw: 10, max_demand_kw: 8}
  expect: {energy: 39215, fixed: 5400}  # 100 x 46.85 + 1000 x 34.53; 8 kW x 675
- name: From February 2026 tariff A-2(a) pays one rate and a charge per consumer
  given: {bill_month: 2026-04, tariff: A-2(a), kwh: 1000}
  expect: {energy: 37440, fixed: 1000}  # 1000 x 37.44
- name: From February 2026 tariff A-2(b) pays one rate and a charge on its demand
  given: {bill_month: 2026-04, tariff: A-2(b), kwh: 1000, sanctioned_load_kw: 50, max_demand_kw: 40}
  expect: {energy: 39760, fixed: 50000}  # 1000 x 39.76; 40 kW x 1250
- name: From February 2026 tariff A-2(c) pays peak and off-peak rates and a charge on its demand
  given: {bill_month: 2026-04, tariff: A-2(c), peak_kwh: 100, off_peak_kwh: 1000, sanctioned_load_kw: 50, max_demand_kw: 40}
  expect: {energy: 39532, fixed: 50000}  # 100 x 43.82 + 1000 x 35.15; 40 kW x 1250
- name: From February 2026 tariff A-2(d) pays one rate and no fixed charge
  given: {bill_month: 2026-04, tariff: A-2(d), kwh: 1000}
  expect: {energy: 23570, fixed: 0}  # 1000 x 23.57
- name: From February 2026 tariff A-3 pays one rate and a charge per consumer
  given: {bill_month: 2026-04, tariff: A-3, kwh: 1000}
  expect: {energy: 42480, fixed: 1000}  # 1000 x 42.48
- name: From February 2026 tariff B-1(a) pays one rate and a charge per consumer
  given: {bill_month: 2026-04, tariff: B-1(a), kwh: 1000}
  expect: {energy: 26230, fixed: 1000}  # 1000 x 26.23
- name: From February 2026 tariff B-1(b) pays peak and off-peak rates and a charge per consumer
  given: {bill_month: 2026-04, tariff: B-1(b), peak_kwh: 100, off_peak_kwh: 1000}
  expect: {energy: 29054, fixed: 1000}  # 100 x 35.74 + 1000 x 25.48
- name: From February 2026 tariff B-2(a) pays one rate and a charge on its demand
  given: {bill_month: 2026-04, tariff: B-2(a), kwh: 1000, sanctioned_load_kw: 50, max_demand_kw: 40}
  expect: {energy: 26160, fixed: 50000}  # 1000 x 26.16; 40 kW x 1250
- name: From February 2026 tariff B-2(b) pays peak and off-peak rates and a charge on its demand
  given: {bill_month: 2026-04, tariff: B-2(b), peak_kwh: 100, off_peak_kwh: 1000, sanctioned_load_kw: 50, max_demand_kw: 40}
  expect: {energy: 26398, fixed: 50000}  # 100 x 35.68 + 1000 x 22.83; 40 kW x 1250
- name: From February 2026 tariff B-3 pays peak and off-peak rates and a charge on its demand
  given: {bill_month: 2026-04, tariff: B-3, peak_kwh: 100, off_peak_kwh: 1000, sanctioned_load_kw: 50, max_demand_kw: 40}
  expect: {energy: 27238, fixed: 50000}  # 100 x 35.68 + 1000 x 23.67; 40 kW x 1250
- name: From February 2026 tariff B-4 pays peak and off-peak rates and a charge on its demand
  given: {bill_month: 2026-04, tariff: B-4, peak_kwh: 100, off_peak_kwh: 1000, sanctioned_load_kw: 50, max_demand_kw: 40}
  expect: {energy: 26948, fixed: 50000}  # 100 x 35.68 + 1000 x 23.38; 40 kW x 1250
- name: From February 2026 tariff B-5 pays peak and off-peak rates and a charge on its demand
  given: {bill_month: 2026-04, tariff: B-5, peak_kwh: 100, off_peak_kwh: 1000, sanctioned_load_kw: 50, max_demand_kw: 40}
  expect: {energy: 26698, fixed: 50000}  # 100 x 35.68 + 1000 x 23.13; 40 kW x 1250
- name: From February 2026 tariff C-1(a) pays one rate and a charge per consumer
  given: {bill_month: 2026-04, tariff: C-1(a), kwh: 1000}
  expect: {energy: 43390, fixed: 2000}  # 1000 x 43.39
- name: From February 2026 tariff C-1(b) pays one rate and a charge on its demand
  given: {bill_month: 2026-04, tariff: C-1(b), kwh: 1000, sanctioned_load_kw: 50, max_demand_kw: 40}
  expect: {energy: 40630, fixed: 50000}  # 1000 x 40.63; 40 kW x 1250
- name: From February 2026 tariff C-1(c) pays peak and off-peak rates and a charge on its demand
  given: {bill_month: 2026-04, tariff: C-1(c), peak_kwh: 100, off_peak_kwh: 1000, sanctioned_load_kw: 50, max_demand_kw: 40}
  expect: {energy: 42171, fixed: 50000}  # 100 x 46.31 + 1000 x 37.54; 40 kW x 1250
- name: From February 2026 tariff C-2(a) pays one rate and a charge on its demand
  given: {bill_month: 2026-04, tariff: C-2(a), kwh: 1000, sanctioned_load_kw: 50, max_demand_kw: 40}
  expect: {energy: 40570, fixed: 50000}  # 1000 x 40.57; 40 kW x 1250
- name: From February 2026 tariff C-2(b) pays peak and off-peak rates and a charge on its demand
  given: {bill_month: 2026-04, tariff: C-2(b), peak_kwh: 100, off_peak_kwh: 1000, sanctioned_load_kw: 50, max_demand_kw: 40}
  expect: {energy: 40661, fixed: 50000}  # 100 x 46.31 + 1000 x 36.03; 40 kW x 1250
- name: From February 2026 tariff C-3(a) pays one rate and a charge on its demand
  given: {bill_month: 2026-04, tariff: C-3(a), kwh: 1000, sanctioned_load_kw: 50, max_demand_kw: 40}
  expect: {energy: 40770, fixed: 50000}  # 1000 x 40.77; 40 kW x 1250
- name: From February 2026 tariff C-3(b) pays peak and off-peak rates and a charge on its demand
  given: {bill_month: 2026-04, tariff: C-3(b), peak_kwh: 100, off_peak_kwh: 1000, sanctioned_load_kw: 50, max_demand_kw: 40}
  expect: {energy: 40391, fixed: 50000}  # 100 x 46.31 + 1000 x 35.76; 40 kW x 1250
- name: From February 2026 tariff D-1(a) pays one rate and no fixed charge
  given: {bill_month: 2026-04, tariff: D-1(a), kwh: 1000}
  expect: {energy: 39870, fixed: 0}  # 1000 x 39.87
- name: From February 2026 tariff D-1(b) pays peak and off-peak rates and a charge on its demand
  given: {bill_month: 2026-04, tariff: D-1(b), peak_kwh: 100, off_peak_kwh: 1000, sanctioned_load_kw: 50, max_demand_kw: 40}
  expect: {energy: 38989, fixed: 16000}  # 100 x 42.79 + 1000 x 34.71; 40 kW x 400
- name: From February 2026 tariff D-2(a) pays one rate and a charge on its load
  given: {bill_month: 2026-04, tariff: D-2(a), kwh: 1000, sanctioned_load_kw: 50, max_demand_kw: 40}
  expect: {energy: 28900, fixed: 20000}  # 1000 x 28.90; 50 kW x 400
- name: From February 2026 tariff D-2(b) pays peak and off-peak rates and a charge on its load
  given: {bill_month: 2026-04, tariff: D-2(b), peak_kwh: 100, off_peak_kwh: 1000, sanctioned_load_kw: 50, max_demand_kw: 40}
  expect: {energy: 31644, fixed: 20000}  # 100 x 29.54 + 1000 x 28.69; 50 kW x 400
- name: From February 2026 tariff E-1(i) pays one rate and a charge on its load
  given: {bill_month: 2026-04, tariff: E-1(i), kwh: 1000, sanctioned_load_kw: 10, max_demand_kw: 8}
  expect: {energy: 52890, fixed: 6750}  # 1000 x 52.89; 10 kW x 675
- name: From February 2026 tariff E-1(ii) pays one rate and a charge per consumer
  given: {bill_month: 2026-04, tariff: E-1(ii), kwh: 1000}
  expect: {energy: 53440, fixed: 5000}  # 1000 x 53.44
- name: From February 2026 tariff E-2 pays one rate and a charge per consumer
  given: {bill_month: 2026-04, tariff: E-2, kwh: 1000}
  expect: {energy: 42250, fixed: 5000}  # 1000 x 42.25
- name: From February 2026 tariff G pays one rate and a charge per consumer
  given: {bill_month: 2026-04, tariff: G, kwh: 1000}
  expect: {energy: 42910, fixed: 2000}  # 1000 x 42.91
- name: From February 2026 tariff H pays one rate and a charge per consumer
  given: {bill_month: 2026-04, tariff: H, kwh: 1000}
  expect: {energy: 42100, fixed: 2000}  # 1000 x 42.10
