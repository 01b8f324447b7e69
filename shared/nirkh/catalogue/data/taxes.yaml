# `fca` in a base lets the fuel adjustment be taxed, with its own month or with this bill as `conventions` says.
taxes:
  - id: duty-homes-commerce
    code: duty
    name: Electricity duty
    from: 2019-01-01
    for: [residential, commercial]
    exempt: [duty_exempt, KE]
    base: &energy [energy, qta, fca]
    bands: [{share: 0.015}]
    source: Issued bills
    confidence: bill
  - id: duty-industry-farms
    code: duty
    name: Electricity duty
    from: 2019-01-01
    for: [industrial, agricultural]
    exempt: [duty_exempt, KE]
    base: *energy
    bands: [{share: 0.01}]
    source: &reported Third-party reports
    confidence: secondary
  - id: duty-others
    code: duty
    name: Electricity duty
    from: 2019-01-01
    for: [general, bulk, other]
    exempt: [duty_exempt, KE]
    base: *energy
    bands: [{share: 0.015}]
    source: &assumed Taken to be the rate for homes
    confidence: ours
  - id: duty-ke-homes
    code: duty
    name: Electricity duty
    from: 2025-07-01
    for: [residential]
    only: [KE]
    exempt: [duty_exempt]
    base: &all_but_fixed [energy, minimum, power_factor, meter_rent, qta, fc_surcharge, relief, fca]
    bands: [{share: 0.015}]
    source: &ke Issued bills of K-Electric
    confidence: bill
  - id: duty-ke-commerce
    code: duty
    name: Electricity duty
    from: 2025-07-01
    for: [commercial]
    only: [KE]
    exempt: [duty_exempt]
    base: *all_but_fixed
    bands: [{share: 0.02}]
    source: *ke
    confidence: bill
  - id: duty-ke-industry-farms
    code: duty
    name: Electricity duty
    from: 2025-07-01
    for: [industrial, agricultural]
    only: [KE]
    exempt: [duty_exempt]
    base: *all_but_fixed
    bands: [{share: 0.01}]
    source: *reported
    confidence: secondary
  - id: duty-ke-others
    code: duty
    name: Electricity duty
    from: 2025-07-01
    for: [general, bulk, other]
    only: [KE]
    exempt: [duty_exempt]
    base: *all_but_fixed
    bands: [{share: 0.015}]
    source: *assumed
    confidence: ours

  - id: gst-2019
    code: gst
    name: General sales tax
    from: 2019-01-01
    until: 2021-02-12
    base: &with_duty [energy, fixed, minimum, power_factor, meter_rent, qta, fc_surcharge, relief, fca, wheeling, duty]
    bands: [{share: 0.17}]
    rounding: rupee
    source: Issued bills of 2019 to 2021
    confidence: bill
  - id: gst-2025
    code: gst
    name: General sales tax
    from: 2025-07-01
    exempt: [KE]
    base: *with_duty
    bands: [{share: 0.18}]
    rounding: rupee
    source: Issued bills of 2025 and 2026
    confidence: bill
  - id: gst-ke
    code: gst
    name: General sales tax
    from: 2025-07-01
    only: [KE]
    base: *with_duty
    bands: [{share: 0.18}]
    source: *ke
    confidence: bill

  - id: income-tax-homes
    code: income_tax
    name: Income tax
    from: 2025-07-01
    only: [residential, non_filer]
    base: &with_gst [energy, fixed, minimum, power_factor, meter_rent, qta, fc_surcharge, relief, fca, wheeling, duty, gst]
    bands:
      - {up_to: 24999.99}
      - {share: 0.075}
    rounding: rupee
    source: Issued bills of 2026
    confidence: bill
  - id: income-tax-commercial
    code: income_tax
    name: Income tax
    from: 2025-07-01
    for: [commercial]
    base: *with_gst
    bands:
      - {up_to: 500}
      - {up_to: 20000, share: 0.10}
      - {amount: 1950, share: 0.12, over: 20000}
    rounding: rupee
    warning: &unconfirmed The income tax rule for businesses did not reproduce the one commercial bill that it was tried on.
    source: *reported
    confidence: secondary
  - id: income-tax-industrial
    code: income_tax
    name: Income tax
    from: 2025-07-01
    for: [industrial]
    base: *with_gst
    bands:
      - {up_to: 500}
      - {up_to: 20000, share: 0.10}
      - {amount: 1950, share: 0.05, over: 20000}
    rounding: rupee
    warning: *unconfirmed
    source: *reported
    confidence: secondary

  - id: further-tax
    code: further_tax
    name: Further tax
    from: 2025-07-01
    for: [commercial, industrial]
    only: [unregistered]
    base: *with_duty
    bands: [{share: 0.04}]
    source: *reported
    confidence: secondary
  - id: extra-tax-industry
    code: extra_tax
    name: Extra tax
    from: 2025-07-01
    for: [industrial]
    only: [unregistered]
    base: *with_duty
    bands: [{share: 0.17}]
    source: *reported
    confidence: secondary
  - id: extra-tax-commerce
    code: extra_tax
    name: Extra tax
    from: 2025-07-01
    for: [commercial]
    only: [unregistered]
    base: *with_duty
    bands:
      - {up_to: 10000, share: 0.05}
      - {up_to: 20000, share: 0.07}
      - {up_to: 30000, share: 0.10}
      - {up_to: 40000, share: 0.12}
      - {up_to: 50000, share: 0.15}
      - {share: 0.17}
    source: *reported
    confidence: secondary
  - id: retailer-tax
    code: retailer_tax
    name: Sales tax on retailers
    from: 2025-07-01
    only: [commercial, unregistered, retailer]
    base: *with_duty
    bands:
      - {up_to: 20000, share: 0.05}
      - {share: 0.075}
    source: *reported
    confidence: secondary

  - id: tv-fee-homes
    code: tv_fee
    name: TV fee
    from: 2019-01-01
    until: 2021-02-12
    for: [residential]
    bands: [{amount: 35}]
    source: Issued bills of 2019 to 2021
    confidence: bill
  - id: tv-fee-commerce
    code: tv_fee
    name: TV fee
    from: 2019-01-01
    until: 2021-02-12
    for: [commercial]
    bands: [{amount: 60}]
    source: Issued bills of 2019 to 2021
    confidence: bill
  - id: municipal-tax-ke
    code: municipal_tax
    name: Municipal tax
    from: 2025-07-01
    only: [KE, slabs]
    bands:
      - {up_to: 100}
      - {up_to: 200, amount: 20}
      - {up_to: 300, amount: 40}
      - {up_to: 400, amount: 100}
      - {up_to: 500, amount: 125}
      - {up_to: 600, amount: 150}
      - {up_to: 700, amount: 175}
      - {amount: 300}
    source: *reported
    confidence: secondary
