# Rupees a unit for exported energy.
export_rates:
  - id: net-metering
    from: 2025-07-01
    only: [net_metering]
    exempt: [PESCO, KE]
    rate: 25.32
    taxed_on: net
    source: Issued net-metering bills of 2026
    confidence: bill
  - id: net-metering-pesco
    from: 2025-07-01
    only: [net_metering, PESCO]
    rate: 25.32
    taxed_on: net
    settle_in: [3, 6, 9, 12]
    source: Issued net-metering bills of PESCO
    confidence: bill
  - id: net-metering-ke
    from: 2025-07-01
    only: [net_metering, KE]
    rate: 25.32
    taxed_on: import
    source: Issued net-metering bills of K-Electric
    confidence: bill
  - id: net-billing
    from: 2026-02-09
    only: [net_billing]
    rate: 8.13
    taxed_on: import
    source: Net billing for agreements from 2026-02-09, as reported by third parties
    confidence: secondary
