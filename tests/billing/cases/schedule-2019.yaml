# One case for each tariff code. Tariff F is in seasonal.yaml, and A-1(a) in homes-2019.yaml.

- name: In 2019 tariff A-1(b) pays peak and off-peak rates and no fixed charge
  given: {bill_month: 2019-03, tariff: A-1(b), peak_kwh: 100, off_peak_kwh: 1000}
  expect: {energy: 16450, fixed: 0}  # 100 x 20.70 + 1000 x 14.38
- name: In 2019 tariff A-2(a) pays one rate and no fixed charge
  given: {bill_month: 2019-03, tariff: A-2(a), kwh: 1000}
  expect: {energy: 18000, fixed: 0}  # 1000 x 18.00
- name: In 2019 tariff A-2(b) pays one rate and a charge on its demand
  given: {bill_month: 2019-03, tariff: A-2(b), kwh: 1000, sanctioned_load_kw: 50, max_demand_kw: 40}
  expect: {energy: 19680, fixed: 16000}  # 1000 x 19.68; 40 kW x 400
- name: In 2019 tariff A-2(c) pays peak and off-peak rates and a charge on its demand
  given: {bill_month: 2019-03, tariff: A-2(c), peak_kwh: 100, off_peak_kwh: 1000, sanctioned_load_kw: 50, max_demand_kw: 40}
  expect: {energy: 17790, fixed: 16000}  # 100 x 21.60 + 1000 x 15.63; 40 kW x 400
- name: In 2019 tariff A-3 pays one rate and no fixed charge
  given: {bill_month: 2019-03, tariff: A-3, kwh: 1000}
  expect: {energy: 17560, fixed: 0}  # 1000 x 17.56
- name: In 2019 tariff B-1(a) pays one rate and no fixed charge
  given: {bill_month: 2019-03, tariff: B-1(a), kwh: 1000}
  expect: {energy: 15280, fixed: 0}  # 1000 x 15.28
- name: In 2019 tariff B-1(b) pays peak and off-peak rates and no fixed charge
  given: {bill_month: 2019-03, tariff: B-1(b), peak_kwh: 100, off_peak_kwh: 1000}
  expect: {energy: 15164, fixed: 0}  # 100 x 18.84 + 1000 x 13.28
- name: In 2019 tariff B-2(a) pays one rate and a charge on its demand
  given: {bill_month: 2019-03, tariff: B-2(a), kwh: 1000, sanctioned_load_kw: 50, max_demand_kw: 40}
  expect: {energy: 14780, fixed: 16000}  # 1000 x 14.78; 40 kW x 400
- name: In 2019 tariff B-2(b) pays peak and off-peak rates and a charge on its demand
  given: {bill_month: 2019-03, tariff: B-2(b), peak_kwh: 100, off_peak_kwh: 1000, sanctioned_load_kw: 50, max_demand_kw: 40}
  expect: {energy: 14948, fixed: 16000}  # 100 x 18.78 + 1000 x 13.07; 40 kW x 400
- name: In 2019 tariff B-3 pays peak and off-peak rates and a charge on its demand
  given: {bill_month: 2019-03, tariff: B-3, peak_kwh: 100, off_peak_kwh: 1000, sanctioned_load_kw: 50, max_demand_kw: 40}
  expect: {energy: 14858, fixed: 15200}  # 100 x 18.78 + 1000 x 12.98; 40 kW x 380
- name: In 2019 tariff B-4 pays peak and off-peak rates and a charge on its demand
  given: {bill_month: 2019-03, tariff: B-4, peak_kwh: 100, off_peak_kwh: 1000, sanctioned_load_kw: 50, max_demand_kw: 40}
  expect: {energy: 14758, fixed: 14400}  # 100 x 18.78 + 1000 x 12.88; 40 kW x 360
- name: In 2019 tariff C-1(a) pays one rate and no fixed charge
  given: {bill_month: 2019-03, tariff: C-1(a), kwh: 1000}
  expect: {energy: 18680, fixed: 0}  # 1000 x 18.68
- name: In 2019 tariff C-1(b) pays one rate and a charge on its demand
  given: {bill_month: 2019-03, tariff: C-1(b), kwh: 1000, sanctioned_load_kw: 50, max_demand_kw: 40}
  expect: {energy: 18180, fixed: 16000}  # 1000 x 18.18; 40 kW x 400
- name: In 2019 tariff C-1(c) pays peak and off-peak rates and a charge on its demand
  given: {bill_month: 2019-03, tariff: C-1(c), peak_kwh: 100, off_peak_kwh: 1000, sanctioned_load_kw: 50, max_demand_kw: 40}
  expect: {energy: 17160, fixed: 16000}  # 100 x 21.60 + 1000 x 15.00; 40 kW x 400
- name: In 2019 tariff C-2(a) pays one rate and a charge on its demand
  given: {bill_month: 2019-03, tariff: C-2(a), kwh: 1000, sanctioned_load_kw: 50, max_demand_kw: 40}
  expect: {energy: 17980, fixed: 15200}  # 1000 x 17.98; 40 kW x 380
- name: In 2019 tariff C-2(b) pays peak and off-peak rates and a charge on its demand
  given: {bill_month: 2019-03, tariff: C-2(b), peak_kwh: 100, off_peak_kwh: 1000, sanctioned_load_kw: 50, max_demand_kw: 40}
  expect: {energy: 16960, fixed: 15200}  # 100 x 21.60 + 1000 x 14.80; 40 kW x 380
- name: In 2019 tariff C-3(a) pays one rate and a charge on its demand
  given: {bill_month: 2019-03, tariff: C-3(a), kwh: 1000, sanctioned_load_kw: 50, max_demand_kw: 40}
  expect: {energy: 17880, fixed: 14400}  # 1000 x 17.88; 40 kW x 360
- name: In 2019 tariff C-3(b) pays peak and off-peak rates and a charge on its demand
  given: {bill_month: 2019-03, tariff: C-3(b), peak_kwh: 100, off_peak_kwh: 1000, sanctioned_load_kw: 50, max_demand_kw: 40}
  expect: {energy: 16860, fixed: 14400}  # 100 x 21.60 + 1000 x 14.70; 40 kW x 360
- name: In 2019 tariff D-1(a) pays one rate and no fixed charge
  given: {bill_month: 2019-03, tariff: D-1(a), kwh: 1000}
  expect: {energy: 15680, fixed: 0}  # 1000 x 15.68
- name: In 2019 tariff D-1(b) pays peak and off-peak rates and a charge on its demand
  given: {bill_month: 2019-03, tariff: D-1(b), peak_kwh: 100, off_peak_kwh: 1000, sanctioned_load_kw: 50, max_demand_kw: 40}
  expect: {energy: 13210, fixed: 8000}  # 100 x 18.60 + 1000 x 11.35; 40 kW x 200
- name: In 2019 tariff D-2(a) pays one rate and a charge on its load
  given: {bill_month: 2019-03, tariff: D-2(a), kwh: 1000, sanctioned_load_kw: 50, max_demand_kw: 40}
  expect: {energy: 5350, fixed: 10000}  # 1000 x 5.35; 50 kW x 200
- name: In 2019 tariff D-2(b) pays peak and off-peak rates and a charge on its load
  given: {bill_month: 2019-03, tariff: D-2(b), peak_kwh: 100, off_peak_kwh: 1000, sanctioned_load_kw: 50, max_demand_kw: 40}
  expect: {energy: 5885, fixed: 10000}  # 100 x 5.35 + 1000 x 5.35; 50 kW x 200
- name: In 2019 tariff E-1(i) pays one rate and no fixed charge
  given: {bill_month: 2019-03, tariff: E-1(i), kwh: 1000}
  expect: {energy: 20840, fixed: 0}  # 1000 x 20.84
- name: In 2019 tariff E-1(ii) pays one rate and no fixed charge
  given: {bill_month: 2019-03, tariff: E-1(ii), kwh: 1000}
  expect: {energy: 18390, fixed: 0}  # 1000 x 18.39
- name: In 2019 tariff E-2 pays one rate and no fixed charge
  given: {bill_month: 2019-03, tariff: E-2, kwh: 1000}
  expect: {energy: 16360, fixed: 0}  # 1000 x 16.36
- name: In 2019 tariff G pays one rate and no fixed charge
  given: {bill_month: 2019-03, tariff: G, kwh: 1000}
  expect: {energy: 18680, fixed: 0}  # 1000 x 18.68
- name: In 2019 tariff H pays one rate and no fixed charge
  given: {bill_month: 2019-03, tariff: H, kwh: 1000}
  expect: {energy: 18680, fixed: 0}  # 1000 x 18.68
- name: In 2019 tariff I pays one rate and no fixed charge
  given: {bill_month: 2019-03, tariff: I, kwh: 1000}
  expect: {energy: 18680, fixed: 0}  # 1000 x 18.68
- name: In 2019 tariff J-1(a) pays one rate and a charge on its demand
  given: {bill_month: 2019-03, tariff: J-1(a), kwh: 1000, sanctioned_load_kw: 50, max_demand_kw: 40}
  expect: {energy: 17880, fixed: 14400}  # 1000 x 17.88; 40 kW x 360
- name: In 2019 tariff J-1(b) pays peak and off-peak rates and a charge on its demand
  given: {bill_month: 2019-03, tariff: J-1(b), peak_kwh: 100, off_peak_kwh: 1000, sanctioned_load_kw: 50, max_demand_kw: 40}
  expect: {energy: 16860, fixed: 14400}  # 100 x 21.60 + 1000 x 14.70; 40 kW x 360
- name: In 2019 tariff J-2(a) pays one rate and a charge on its demand
  given: {bill_month: 2019-03, tariff: J-2(a), kwh: 1000, sanctioned_load_kw: 50, max_demand_kw: 40}
  expect: {energy: 17980, fixed: 15200}  # 1000 x 17.98; 40 kW x 380
- name: In 2019 tariff J-2(b) pays one rate and a charge on its demand
  given: {bill_month: 2019-03, tariff: J-2(b), kwh: 1000, sanctioned_load_kw: 50, max_demand_kw: 40}
  expect: {energy: 17880, fixed: 14400}  # 1000 x 17.88; 40 kW x 360
- name: In 2019 tariff J-2(c) pays peak and off-peak rates and a charge on its demand
  given: {bill_month: 2019-03, tariff: J-2(c), peak_kwh: 100, off_peak_kwh: 1000, sanctioned_load_kw: 50, max_demand_kw: 40}
  expect: {energy: 16960, fixed: 15200}  # 100 x 21.60 + 1000 x 14.80; 40 kW x 380
- name: In 2019 tariff J-2(d) pays peak and off-peak rates and a charge on its demand
  given: {bill_month: 2019-03, tariff: J-2(d), peak_kwh: 100, off_peak_kwh: 1000, sanctioned_load_kw: 50, max_demand_kw: 40}
  expect: {energy: 16860, fixed: 14400}  # 100 x 21.60 + 1000 x 14.70; 40 kW x 360
- name: In 2019 tariff J-3(a) pays one rate and a charge on its demand
  given: {bill_month: 2019-03, tariff: J-3(a), kwh: 1000, sanctioned_load_kw: 50, max_demand_kw: 40}
  expect: {energy: 17980, fixed: 15200}  # 1000 x 17.98; 40 kW x 380
- name: In 2019 tariff J-3(b) pays one rate and a charge on its demand
  given: {bill_month: 2019-03, tariff: J-3(b), kwh: 1000, sanctioned_load_kw: 50, max_demand_kw: 40}
  expect: {energy: 17880, fixed: 14400}  # 1000 x 17.88; 40 kW x 360
- name: In 2019 tariff J-3(c) pays peak and off-peak rates and a charge on its demand
  given: {bill_month: 2019-03, tariff: J-3(c), peak_kwh: 100, off_peak_kwh: 1000, sanctioned_load_kw: 50, max_demand_kw: 40}
  expect: {energy: 16960, fixed: 15200}  # 100 x 21.60 + 1000 x 14.80; 40 kW x 380
- name: In 2019 tariff J-3(d) pays peak and off-peak rates and a charge on its demand
  given: {bill_month: 2019-03, tariff: J-3(d), peak_kwh: 100, off_peak_kwh: 1000, sanctioned_load_kw: 50, max_demand_kw: 40}
  expect: {energy: 16860, fixed: 14400}  # 100 x 21.60 + 1000 x 14.70; 40 kW x 360
- name: In 2019 tariff K-AJK pays one rate and a charge on its demand
  given: {bill_month: 2019-03, tariff: K-AJK, kwh: 1000, sanctioned_load_kw: 50, max_demand_kw: 40}
  expect: {energy: 15900, fixed: 14400}  # 1000 x 15.90; 40 kW x 360
- name: In 2019 tariff K-AJK-TOU pays peak and off-peak rates and a charge on its demand
  given: {bill_month: 2019-03, tariff: K-AJK-TOU, peak_kwh: 100, off_peak_kwh: 1000, sanctioned_load_kw: 50, max_demand_kw: 40}
  expect: {energy: 16860, fixed: 14400}  # 100 x 21.60 + 1000 x 14.70; 40 kW x 360
- name: In 2019 tariff K-Rawat pays one rate and no fixed charge
  given: {bill_month: 2019-03, tariff: K-Rawat, kwh: 1000}
  expect: {energy: 18680, fixed: 0}  # 1000 x 18.68
