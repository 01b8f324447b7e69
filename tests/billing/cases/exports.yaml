# A-1(b) in November 2025: peak 46.85, off-peak 40.53, Rs 1,000 fixed, no quarterly adjustment.
- name: Net metering charges, levies and taxes only the net units
  given: {bill_month: 2025-11, tariff: A-1(b), export_scheme: net_metering, peak_kwh: 100, off_peak_kwh: 400, export_off_peak_kwh: 300}
  expect:
    energy: 8738  # 100 x 46.85 + 100 x 40.53
    fc_surcharge: 646  # 200 x 3.23
    duty: 131.07
    gst: 1893  # 18% of (8738 + 1000 + 646 + 131.07) = 1892.71
- name: An off-peak surplus earns the export rate and does not cancel peak units
  given: {bill_month: 2025-11, tariff: A-1(b), export_scheme: net_metering, peak_kwh: 100, off_peak_kwh: 200, export_off_peak_kwh: 250}
  expect: {energy: 3419, fc_surcharge: 161.50}  # 4685 - 50 x 25.32; a net 50 x 3.23
- name: Peak exports are netted against peak units
  given: {bill_month: 2025-11, tariff: A-1(b), export_scheme: net_metering, peak_kwh: 100, off_peak_kwh: 100, export_peak_kwh: 40}
  expect: {energy: 6864}  # 60 x 46.85 + 4053
- name: A net exporter is in credit, with no levies, taxes or late surcharge
  given: {bill_month: 2025-11, tariff: A-1(b), export_scheme: net_metering, peak_kwh: 100, off_peak_kwh: 100, export_off_peak_kwh: 600}
  expect: {energy: -7975, fc_surcharge: 0, duty: 0, gst: 0, payable: -6975, late_steps: {}}  # 4685 - 500 x 25.32
- name: Without time of use all exports are netted together
  given: {bill_month: 2025-11, tariff: A-2(a), export_scheme: net_metering, kwh: 500, export_kwh: 200}
  expect: {energy: 11232}  # 300 x 37.44
- name: Exports earn nothing without an agreement, and the bill says so
  given: {bill_month: 2025-11, tariff: A-2(a), kwh: 500, export_kwh: 200}
  expect: {energy: 18720, warning: 200 exported units earn nothing}  # 500 x 37.44

- name: PESCO banks a surplus between quarters and bills only the fixed charge
  given: {bill_month: 2025-11, disco: PESCO, tariff: A-1(b), export_scheme: net_metering, peak_kwh: 100, off_peak_kwh: 100, export_off_peak_kwh: 600}
  expect: {energy: 0, payable: 1180, warning: "-100 peak, 500 off-peak"}  # 1000 + 18%
- name: PESCO settles the bank in December
  given:
    bill_month: 2025-12
    disco: PESCO
    tariff: A-1(b)
    export_scheme: net_metering
    peak_kwh: 100
    off_peak_kwh: 100
    export_off_peak_kwh: 200
    banked_peak_kwh: -100
    banked_off_peak_kwh: 500
  expect: {energy: -5822, qta: 0, no_warning: banked}  # 200 x 46.85 - 600 x 25.32
- name: PESCO sets banked units against a later month's imports
  given: {bill_month: 2025-11, disco: PESCO, tariff: A-1(b), export_scheme: net_metering, peak_kwh: 100, off_peak_kwh: 400, banked_off_peak_kwh: 200}
  expect: {energy: 12791, fc_surcharge: 969, no_warning: banked}  # 4685 + 200 x 40.53; 300 x 3.23
- name: PESCO banks nothing when the month's net total is an import
  given: {bill_month: 2025-11, disco: PESCO, tariff: A-1(b), export_scheme: net_metering, peak_kwh: 100, off_peak_kwh: 200, export_off_peak_kwh: 250}
  expect: {energy: 3419, no_warning: banked}  # 4685 - 50 x 25.32
- name: PESCO settles the bank on a final bill
  given: {bill_month: 2025-11, disco: PESCO, tariff: A-1(b), export_scheme: net_metering, final: true, peak_kwh: 100, off_peak_kwh: 100, export_off_peak_kwh: 600}
  expect: {energy: -7975}  # 4685 - 500 x 25.32

- name: Net billing charges and taxes every import and pays Rs 8.13 for exports
  given:
    bill_month: 2026-04
    tariff: A-1(b)
    sanctioned_load_kw: 10
    export_scheme: net_billing
    peak_kwh: 100
    off_peak_kwh: 400
    export_off_peak_kwh: 300
    max_demand_kw: 4
  expect:
    energy: 16058  # 4685 + 400 x 34.53 = 18497, less 300 x 8.13
    qta: 175.20  # 500 x 0.3504
    fc_surcharge: 1615  # 500 x 3.23
    duty: 280.08  # 1.5% of (18497 + 175.20)
    gst: 4310  # 18% of (18672.20 + 3375 + 1615 + 280.08) = 4309.61
- name: Net billing before it began is refused
  given: {bill_month: 2026-01, tariff: A-2(a), export_scheme: net_billing, kwh: 500, export_kwh: 200}
  expect: {refusal: No entry under `export_rates`}
- name: Net metering in 2019 is refused for want of a rate
  given: {bill_month: 2019-03, tariff: A-2(a), export_scheme: net_metering, kwh: 500, export_kwh: 200}
  expect: {refusal: No entry under `export_rates`}
