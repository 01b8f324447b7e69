# QESCO's proposals for 2025-26. An account is billed on them only if its wheeling_rates names their code.
# mdi and hybrid_kw are rupees a kW a month; volumetric and hybrid_kwh, rupees a unit.
wheeling_rates:
  - id: qesco-proposal-1-b3
    code: qesco-proposal-1
    from: 2025-07-01
    until: 2026-07-01
    only: [QESCO, B-3]
    components:
      - {name: transmission, payee: NTDC, mdi: 508.94, volumetric: 0.33, hybrid_kw: 152.68, hybrid_kwh: 0.23}
      - {name: distribution, payee: distribution_licensee, mdi: 5822.50, volumetric: 3.80, hybrid_kw: 1746.75, hybrid_kwh: 2.66}
      - {name: cross_subsidy, payee: supplier_of_last_resort, mdi: 20313.16, volumetric: 13.26, hybrid_kwh: 13.26}
    source: QESCO's petition for 2025-26 grid charges, Annex-1, less the hybrid's second count of transmission
    confidence: proposed
  - id: qesco-proposal-1-b4
    code: qesco-proposal-1
    from: 2025-07-01
    until: 2026-07-01
    only: [QESCO, B-4]
    components:
      - {name: transmission, payee: NTDC, mdi: 508.94, volumetric: 0.328, hybrid_kw: 152.68, hybrid_kwh: 0.230}
      - {name: distribution, payee: distribution_licensee, mdi: 5822.50, volumetric: 3.802, hybrid_kw: 1746.75, hybrid_kwh: 2.661}
      - {name: cross_subsidy, payee: supplier_of_last_resort, mdi: 20057.48, volumetric: 13.097, hybrid_kwh: 13.097}
    source: QESCO's petition for 2025-26 grid charges, Annex-1
    confidence: proposed
  - id: qesco-proposal-1-c2b
    code: qesco-proposal-1
    from: 2025-07-01
    until: 2026-07-01
    only: [QESCO, C-2(b)]
    components:
      - {name: transmission, payee: NTDC, mdi: 508.94, volumetric: 0.725, hybrid_kw: 152.68, hybrid_kwh: 0.507}
      - {name: distribution, payee: distribution_licensee, mdi: 4232.68, volumetric: 6.098, hybrid_kw: 1269.80, hybrid_kwh: 4.269}
      - {name: cross_subsidy, payee: supplier_of_last_resort, mdi: 10406.28, volumetric: 14.993, hybrid_kwh: 14.993}
    source: QESCO's petition for 2025-26 grid charges, Annex-1
    confidence: proposed
  - id: qesco-proposal-1-c3
    code: qesco-proposal-1
    from: 2025-07-01
    until: 2026-07-01
    only: [QESCO, C-3]
    components:
      - {name: transmission, payee: NTDC, mdi: 508.94, volumetric: 0.725, hybrid_kw: 152.68, hybrid_kwh: 0.507}
      - {name: distribution, payee: distribution_licensee, mdi: 4232.68, volumetric: 6.098, hybrid_kw: 1269.80, hybrid_kwh: 4.269}
      - {name: cross_subsidy, payee: supplier_of_last_resort, mdi: 10738.52, volumetric: 15.471, hybrid_kwh: 15.471}
    source: QESCO's petition for 2025-26 grid charges, Annex-1; the cross subsidy, illegible there, from Annex-1A
    confidence: proposed
  - id: qesco-proposal-2-b3
    code: qesco-proposal-2
    from: 2025-07-01
    until: 2026-07-01
    only: [QESCO, B-3]
    components:
      - {name: transmission, payee: NTDC, mdi: 560.63, volumetric: 0.328, hybrid_kw: 168.19, hybrid_kwh: 0.230}
      - {name: distribution, payee: distribution_licensee, mdi: 6413.83, volumetric: 3.802, hybrid_kw: 1924.15, hybrid_kwh: 2.661}
      - {name: cross_subsidy, payee: supplier_of_last_resort, mdi: 20313.16, volumetric: 13.264, hybrid_kwh: 13.264}
    source: QESCO's petition for 2025-26 grid charges, Annex-1A
    confidence: proposed
  - id: qesco-proposal-2-b4
    code: qesco-proposal-2
    from: 2025-07-01
    until: 2026-07-01
    only: [QESCO, B-4]
    components:
      - {name: transmission, payee: NTDC, mdi: 560.63, volumetric: 0.328, hybrid_kw: 168.19, hybrid_kwh: 0.230}
      - {name: distribution, payee: distribution_licensee, mdi: 6413.83, volumetric: 3.802, hybrid_kw: 1924.15, hybrid_kwh: 2.661}
      - {name: cross_subsidy, payee: supplier_of_last_resort, mdi: 20057.48, volumetric: 13.097, hybrid_kwh: 13.097}
    source: QESCO's petition for 2025-26 grid charges, Annex-1A
    confidence: proposed
  - id: qesco-proposal-2-c2b
    code: qesco-proposal-2
    from: 2025-07-01
    until: 2026-07-01
    only: [QESCO, C-2(b)]
    components:
      - {name: transmission, payee: NTDC, mdi: 560.63, volumetric: 0.725, hybrid_kw: 168.19, hybrid_kwh: 0.507}
      - {name: distribution, payee: distribution_licensee, mdi: 4662.54, volumetric: 6.098, hybrid_kw: 1398.76, hybrid_kwh: 4.269}
      - {name: cross_subsidy, payee: supplier_of_last_resort, mdi: 10406.28, volumetric: 14.993, hybrid_kwh: 14.993}
    source: QESCO's petition for 2025-26 grid charges, Annex-1A
    confidence: proposed
  - id: qesco-proposal-2-c3
    code: qesco-proposal-2
    from: 2025-07-01
    until: 2026-07-01
    only: [QESCO, C-3]
    components:
      - {name: transmission, payee: NTDC, mdi: 560.63, volumetric: 0.725, hybrid_kw: 168.19, hybrid_kwh: 0.507}
      - {name: distribution, payee: distribution_licensee, mdi: 4662.54, volumetric: 6.098, hybrid_kw: 1398.76, hybrid_kwh: 4.269}
      - {name: cross_subsidy, payee: supplier_of_last_resort, mdi: 10738.52, volumetric: 15.471, hybrid_kwh: 15.471}
    source: QESCO's petition for 2025-26 grid charges, Annex-1A
    confidence: proposed
