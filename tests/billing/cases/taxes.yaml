# November 2025 has no quarterly adjustment. Where a base must sit on a band's edge, meter rent puts it there.
- name: A shop of 2019 pays 1.5% duty, 17% GST and a TV fee of Rs 60
  given: {bill_month: 2019-03, tariff: A-2(a), kwh: 1000}
  expect: {duty: 270, gst: 3179, tv_fee: 60, income_tax: 0}  # 1.5% of 18000; 17% of (18000 + 430 + 270)
- name: A farm pays 1% duty and no TV fee
  given: {bill_month: 2019-03, tariff: D-1(a), kwh: 1000}
  expect: {duty: 156.80, tv_fee: 0}  # 1% of 15680
- name: Other consumers pay 1.5% duty
  given: {bill_month: 2019-03, tariff: A-3, kwh: 1000}
  expect: {duty: 263.40, tv_fee: 0}  # 1.5% of 17560
- name: Duty is on energy and the quarterly adjustment, and GST on everything
  given: {bill_month: 2026-04, meter_rent: 25, kwh: 300}
  expect:
    meter_rent: 25
    duty: 150.53  # 1.5% of (9930 + 105.12)
    gst: 2138  # 18% of (10035.12 + 700 + 969 + 25 + 150.53) = 2138.34
- name: An account exempt from duty pays GST without it
  given: {bill_month: 2025-11, duty_exempt: true, kwh: 300}
  expect: {duty: 0, gst: 1962}  # 18% of (9930 + 969) = 1961.82

- name: A home that files its return pays no income tax
  given: {bill_month: 2025-11, kwh: 1000}
  expect: {income_tax: 0}
- name: A non-filer's home pays no income tax just under Rs 25,000
  given: {bill_month: 2025-11, tariff: A-1(b), tax_filer: false, peak_kwh: 0, off_peak_kwh: 0, meter_rent: 20186.08}
  expect: {gst: 3813, income_tax: 0}  # 21186.08 + 3813 = 24999.08
- name: A non-filer's home pays 7.5% of the whole once it reaches Rs 25,000
  given: {bill_month: 2025-11, tariff: A-1(b), tax_filer: false, peak_kwh: 0, off_peak_kwh: 0, meter_rent: 20186.11}
  # GST of 3813.4998 goes to the paisa, 3813.50, and then to the rupee.
  expect: {gst: 3814, income_tax: 1875}  # 7.5% of 25000.11
- name: In 2019 a non-filer's home pays no income tax
  given: {bill_month: 2019-03, tax_filer: false, kwh: 2000}
  expect: {income_tax: 0}

- name: A business pays no income tax on Rs 500
  given: {bill_month: 2025-11, tariff: A-2(d), kwh: 0, meter_rent: 424}
  expect: {gst: 76, income_tax: 0, no_warning: income tax rule}
- name: A business pays 10% of the whole above Rs 500, with a warning
  given: {bill_month: 2025-11, tariff: A-2(d), kwh: 0, meter_rent: 425}
  expect: {gst: 77, income_tax: 50, warning: income tax rule}  # 10% of 502
- name: A business still pays 10% on Rs 20,000
  given: {bill_month: 2025-11, tariff: A-2(d), kwh: 0, meter_rent: 16949}
  expect: {gst: 3051, income_tax: 2000}
- name: A business pays Rs 1,950 just above Rs 20,000
  given: {bill_month: 2025-11, tariff: A-2(d), kwh: 0, meter_rent: 16950}
  expect: {gst: 3051, income_tax: 1950}  # 1950 + 12% of 1
- name: Commerce pays 12% of the excess over Rs 20,000
  given: {bill_month: 2025-11, tariff: A-2(a), kwh: 1000}
  # 37440 + 1000 + 3230 + duty 561.60 = 42231.60
  expect: {gst: 7602, income_tax: 5530, further_tax: 0, extra_tax: 0}  # 1950 + 12% of 29833.60
- name: Industry pays 10% up to Rs 20,000
  given: {bill_month: 2025-11, tariff: B-1(a), kwh: 100}
  expect: {gst: 798, income_tax: 523}  # 10% of (3080 + 1000 + 323 + 30.80 + 798)
- name: Industry pays 5% of the excess over Rs 20,000
  given: {bill_month: 2025-11, tariff: B-1(a), kwh: 1000}
  # 30800 + 1000 + 3230 + duty 308 = 35338
  expect: {gst: 6361, income_tax: 3035}  # 1950 + 5% of 21699

- name: Unregistered industry pays 4% further tax and 17% extra tax
  given: {bill_month: 2025-11, tariff: B-1(a), gst_registered: false, kwh: 1000}
  expect: {further_tax: 1413.52, extra_tax: 6007.46, retailer_tax: 0, income_tax: 3035}  # of 35338
- name: A home pays no tax for being unregistered
  given: {bill_month: 2025-11, gst_registered: false, kwh: 1000}
  expect: {further_tax: 0, extra_tax: 0}
- name: In 2019 an unregistered shop pays no further or extra tax
  given: {bill_month: 2019-03, tariff: A-2(a), gst_registered: false, kwh: 1000}
  expect: {further_tax: 0, extra_tax: 0}
- name: An unregistered retailer pays 5% up to Rs 20,000
  given: {bill_month: 2025-11, tariff: A-2(a), gst_registered: false, retailer: true, kwh: 0, meter_rent: 19000}
  expect: {retailer_tax: 1000, further_tax: 800}  # of 20000
- name: An unregistered retailer pays 7.5% above Rs 20,000
  given: {bill_month: 2025-11, tariff: A-2(a), gst_registered: false, retailer: true, kwh: 0, meter_rent: 19002}
  expect: {retailer_tax: 1500.15}  # of 20002
- name: A registered retailer pays no retailer's tax
  given: {bill_month: 2025-11, tariff: A-2(a), retailer: true, kwh: 100}
  expect: {retailer_tax: 0}

# The extra tax on unregistered commerce, at both ends of each band. The fixed charge is Rs 1,000.
- name: An unregistered shop pays 5% extra tax on Rs 10,000
  given: {bill_month: 2025-11, tariff: A-2(a), gst_registered: false, kwh: 0, meter_rent: 9000}
  expect: {extra_tax: 500.00}
- name: An unregistered shop pays 7% extra tax on Rs 10,001
  given: {bill_month: 2025-11, tariff: A-2(a), gst_registered: false, kwh: 0, meter_rent: 9001}
  expect: {extra_tax: 700.07}
- name: An unregistered shop pays 7% extra tax on Rs 20,000
  given: {bill_month: 2025-11, tariff: A-2(a), gst_registered: false, kwh: 0, meter_rent: 19000}
  expect: {extra_tax: 1400.00}
- name: An unregistered shop pays 10% extra tax on Rs 20,001
  given: {bill_month: 2025-11, tariff: A-2(a), gst_registered: false, kwh: 0, meter_rent: 19001}
  expect: {extra_tax: 2000.10}
- name: An unregistered shop pays 10% extra tax on Rs 30,000
  given: {bill_month: 2025-11, tariff: A-2(a), gst_registered: false, kwh: 0, meter_rent: 29000}
  expect: {extra_tax: 3000.00}
- name: An unregistered shop pays 12% extra tax on Rs 30,001
  given: {bill_month: 2025-11, tariff: A-2(a), gst_registered: false, kwh: 0, meter_rent: 29001}
  expect: {extra_tax: 3600.12}
- name: An unregistered shop pays 12% extra tax on Rs 40,000
  given: {bill_month: 2025-11, tariff: A-2(a), gst_registered: false, kwh: 0, meter_rent: 39000}
  expect: {extra_tax: 4800.00}
- name: An unregistered shop pays 15% extra tax on Rs 40,001
  given: {bill_month: 2025-11, tariff: A-2(a), gst_registered: false, kwh: 0, meter_rent: 39001}
  expect: {extra_tax: 6000.15}
- name: An unregistered shop pays 15% extra tax on Rs 50,000
  given: {bill_month: 2025-11, tariff: A-2(a), gst_registered: false, kwh: 0, meter_rent: 49000}
  expect: {extra_tax: 7500.00}
- name: An unregistered shop pays 17% extra tax on Rs 50,001
  given: {bill_month: 2025-11, tariff: A-2(a), gst_registered: false, kwh: 0, meter_rent: 49001}
  expect: {extra_tax: 8500.17}
