- name: An MDI-based bill is all per kW, with taxes and no energy, levy or adjustment
  given:
    {disco: QESCO, tariff: B-3, phase: 3, sanctioned_load_kw: 2000, bill_month: 2025-11, kwh: 400000, max_demand_kw: 1000,
     earlier: [400000, 400000], wheeling_rates: qesco-proposal-1, wheeling_option: mdi}
  expect:
    wheeling: 26644600.00  # 1000 x (508.94 + 5822.50 + 20313.16)
    gst: 4796028  # 18%
    income_tax: 1572981  # 1950 + 5% x (31440628 - 20000)
    current: 33013609
    energy: 0
    fixed: 0
    qta: 0
    fca: 0
    fc_surcharge: 0
    duty: 0
    late_steps: {2025-12-16: 1332230, 2025-12-19: 2664460}
    warning: are a proposal
    no_warning: fuel adjustment

- name: A volumetric bill needs no demand
  given: {disco: QESCO, tariff: C-3(b), phase: 3, sanctioned_load_kw: 1000, bill_month: 2025-11, kwh: 100000,
          wheeling_rates: qesco-proposal-1, wheeling_option: volumetric}
  expect: {wheeling: 2229400.00}  # 100000 x 22.294

- name: The hybrid has no minimum demand, and QESCO exempts no captive plant
  given: {disco: QESCO, tariff: B-4, phase: 3, sanctioned_load_kw: 9000, bill_month: 2025-11, kwh: 1000, max_demand_kw: 10,
          captive_use: true, wheeling_rates: qesco-proposal-1, wheeling_option: hybrid}
  expect: {wheeling: 34982.30}  # 10 x 1899.43 + 1000 x 15.988

- name: A low power factor is charged on the tariff's fixed rate even where wheeling is per unit
  given: {disco: QESCO, tariff: B-3, phase: 3, sanctioned_load_kw: 2000, bill_month: 2025-11, kwh: 1000, max_demand_kw: 1000,
          power_factor: 0.85, meter_rent: 50, wheeling_rates: qesco-proposal-1, wheeling_option: volumetric}
  expect: {power_factor: 125000.00, meter_rent: 50}  # 5 x 2% x 1000 x 1250

- name: A short period scales wheeling per kW
  given: {disco: QESCO, tariff: B-3, phase: 3, sanctioned_load_kw: 2000, bill_month: 2025-11, period_end: 2025-11-16, kwh: 1,
          max_demand_kw: 1000, wheeling_rates: qesco-proposal-1, wheeling_option: mdi}
  expect: {wheeling: 13322300.00}  # 15/30 x 1000 x 26644.60

- name: A user's rates can exempt a captive plant and set the hybrid's minimum demand
  catalogue: &own
    wheeling_rates:
      - id: own
        code: own
        from: 2025-07-01
        until: 2025-11-11
        hybrid_share_of_load: 0.5
        components:
          - {name: transmission, payee: NTDC, hybrid_kw: 100, hybrid_kwh: 1}
          - {name: cross_subsidy, payee: supplier_of_last_resort, hybrid_kwh: 5, captive_exempt: true}
        source: Made up
        confidence: gazette
      - id: own-later
        code: own
        from: 2025-11-11
        components: [{name: transmission, payee: NTDC, hybrid_kwh: 9}]
        source: Made up
        confidence: gazette
  given: {tariff: B-3, phase: 3, sanctioned_load_kw: 2000, bill_month: 2025-10, kwh: 3000, max_demand_kw: 400,
          captive_use: true, wheeling_rates: own, wheeling_option: hybrid}
  expect: {wheeling: 103000.00, no_warning: proposal}  # 1000 x 100 + 3000 x 1

- name: A change of wheeling rates inside a period is weighted by days
  catalogue: *own
  given: {tariff: B-3, phase: 3, sanctioned_load_kw: 2000, bill_month: 2025-11, kwh: 3000, max_demand_kw: 1200,
          wheeling_rates: own, wheeling_option: hybrid}
  expect: {wheeling: 64000.00}  # 10/30 x (1200 x 100 + 3000 x 6) + 20/30 x 3000 x 9

- name: An option that the rates lack is refused
  catalogue: *own
  given: {tariff: B-3, sanctioned_load_kw: 2000, bill_month: 2025-10, kwh: 1, wheeling_rates: own, wheeling_option: mdi}
  expect: {refusal: have no mdi option}

- name: An account that names no wheeling rates pays its tariff
  given: {disco: QESCO, tariff: B-3, sanctioned_load_kw: 2000, bill_month: 2025-11, peak_kwh: 0, off_peak_kwh: 100, max_demand_kw: 1000}
  expect: {wheeling: 0, energy: 2824.00, no_warning: proposal}

- name: Open access is refused below a megawatt
  given: {tariff: B-3, sanctioned_load_kw: 999, bill_month: 2025-11, kwh: 1, wheeling_rates: own, wheeling_option: mdi}
  expect: {refusal: 1000 kW or more}

- name: Open access is refused for resale
  given: {tariff: C-2(b), sanctioned_load_kw: 1000, for_resale: true, bill_month: 2025-11, kwh: 1, wheeling_rates: own, wheeling_option: mdi}
  expect: {refusal: for resale}

- name: No wheeling option is chosen by default
  given: {tariff: B-3, sanctioned_load_kw: 1000, bill_month: 2025-11, kwh: 1, wheeling_rates: own}
  expect: {refusal: both wheeling_rates and wheeling_option}

- name: Unknown wheeling rates are refused with the known ones
  given: {tariff: B-3, sanctioned_load_kw: 1000, bill_month: 2025-11, kwh: 1, wheeling_rates: own, wheeling_option: mdi}
  expect: {refusal: "which has qesco-proposal-1, qesco-proposal-2"}

- name: QESCO's proposal is not used for another company
  given: {tariff: B-3, sanctioned_load_kw: 1000, bill_month: 2025-11, kwh: 1, wheeling_rates: qesco-proposal-1, wheeling_option: mdi}
  expect: {refusal: do not cover B-3 in LESCO}

- name: QESCO's proposal is not used after its year
  given: {disco: QESCO, tariff: B-3, sanctioned_load_kw: 1000, bill_month: 2026-07, period_start: 2026-06-15, period_end: 2026-07-15,
          kwh: 1, max_demand_kw: 1, wheeling_rates: qesco-proposal-1, wheeling_option: mdi}
  expect: {refusal: on 2026-07-01}

- name: Wheeling per kW is refused without a maximum demand
  given: {disco: QESCO, tariff: B-3, sanctioned_load_kw: 1000, bill_month: 2025-11, kwh: 1, wheeling_rates: qesco-proposal-1, wheeling_option: hybrid}
  expect: {refusal: max_demand_kw}
