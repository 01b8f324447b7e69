# Figures from bills that the companies issued, credited to the GitHub repositories that published them.
# The rules were fitted to bills like these, so agreement guards against regressions and is not a blind trial.
# None is lifeline, commercial, industrial or agricultural.
#
# `given` is as in cases/. `assumed` lists what the source does not show. `late_surcharge` is the full one.
# `payable_off_by` is Nirkh's payable less the printed one, where they differ.

- bill: iesco-2019-07
  published_in: MoZainUlAbideen/rehnuma
  evidence: Someone else copied the figures from the bill.
  assumed: []
  given:
    disco: IESCO
    tariff: A-1(a)
    phase: 1
    sanctioned_load_kw: 3
    bill_month: 2019-07
    period_start: 2019-06-12
    period_end: 2019-07-12
    kwh: 203
    earlier: [157, 207, 175, 137, 70, 55, 58, 68, 122, 67, 102, 176]
  printed: {energy: 1652.6, fc_surcharge: 87.29, fca: 10.19, payable: 2132, late_surcharge: 176}

- bill: pesco-2020-02
  published_in: a public repository
  evidence: A model read the figures from the bill itself.
  assumed: [the reading date, the load]
  given:
    disco: PESCO
    tariff: A-1(a)
    phase: 1
    sanctioned_load_kw: 2
    meter_rent: 7.5
    bill_month: 2020-02
    period_start: 2020-01-15
    period_end: 2020-02-15
    kwh: 155
    earlier: [196, 895, 99, 145]
  printed: {energy: 1025.05, fc_surcharge: 66.65, payable: 1354, late_surcharge: 111}

- bill: lesco-2025-12
  published_in: Khadija-Zahra335/BijliSaver
  evidence: Someone else copied the figures from the bill.
  assumed: [the reading date, the load, earlier units that fit the status on the bill]
  given:
    disco: LESCO
    tariff: A-1(a)
    phase: 1
    sanctioned_load_kw: 2
    bill_month: 2025-12
    period_start: 2025-11-20
    period_end: 2025-12-20
    kwh: 139
    earlier: [150, 150, 150, 150, 250, 150, 148, 150]
  printed: {energy: 4019, qta: 29.03, fc_surcharge: 448.97, fca: -130.48, payable: 5221, late_surcharge: 450}

- bill: iesco-2026-02
  published_in: sharjeelmazhar/solar-monitor
  evidence: Someone else quoted part of the bill.
  assumed: [the reading date, earlier units that fit the status on the bill]
  given:
    disco: IESCO
    tariff: A-1(a)
    phase: 1
    sanctioned_load_kw: 1
    bill_month: 2026-02
    period_start: 2026-01-08
    period_end: 2026-02-08
    kwh: 71
    earlier: [150, 150, 150, 150, 150, 150, 152, 150]
  printed: {payable: 1013}

- bill: fesco-2026-03
  published_in: UsamaSarwar/fesco
  evidence: A model read the figures from the bill itself.
  assumed: []
  given:
    disco: FESCO
    tariff: A-1(a)
    phase: 1
    sanctioned_load_kw: 3
    bill_month: 2026-03
    period_start: 2026-02-12
    period_end: 2026-03-12
    kwh: 0
    arrears: 97
    earlier: [0, 40, 152, 572, 733, 572, 386, 233, 13, 5, 6, 0]
  printed: {fixed: 825, fca: 9.76, payable: 1083, late_surcharge: 82}

- bill: iesco-2026-04
  published_in: HopzAlot/BillWakeel
  evidence: Someone else copied the figures from the bill.
  assumed: [the reading date, earlier units that fit the status on the bill, the fuel month's units (amount / rate)]
  given:
    disco: IESCO
    tariff: A-1(a)
    phase: 1
    sanctioned_load_kw: 1
    bill_month: 2026-04
    period_start: 2026-03-08
    period_end: 2026-04-08
    kwh: 181
    earlier: [150, 150, 150, 150, 250, 150, 140, 150]
  printed: {energy: 5232.71, fixed: 300, qta: 63.42, fc_surcharge: 584.63, fca: 199.29, payable: 7626, late_surcharge: 618}

- bill: lesco-2026-04b
  published_in: shahzaibbusiness2026-work/Pak_Cal_Hub
  evidence: Someone else quoted part of the bill.
  assumed: [the reading date, earlier units that fit the status on the bill, the fuel month's units (amount / rate)]
  given:
    disco: LESCO
    tariff: A-1(a)
    phase: 1
    sanctioned_load_kw: 2
    meter_rent: 7.5
    bill_month: 2026-04
    period_start: 2026-03-15
    period_end: 2026-04-15
    kwh: 228
    earlier: [150, 150, 150, 150, 250, 150, 112, 150]
  printed: {energy: 7546.8, payable: 11029}

- bill: fesco-2026-06
  published_in: alirazasaleem-1/fesco-bill-analyzer
  evidence: A model read the figures from the bill itself.
  assumed: []
  given:
    disco: FESCO
    tariff: A-1(a)
    phase: 1
    sanctioned_load_kw: 3
    bill_month: 2026-06
    period_start: 2026-05-26
    period_end: 2026-06-26
    kwh: 229
    earlier: [227, 172, 187, 178, 172, 112, 54, 57, 50, 95, 127, 158]
  printed: {energy: 7579.9, fixed: 1050, qta: -351.18, fc_surcharge: 739.67, fca: 151.22, payable: 10950, late_surcharge: 902}

- bill: iesco-2026-07b
  published_in: a public repository
  evidence: Someone else quoted part of the bill.
  assumed: [the reading date, earlier units that fit the status on the bill]
  given:
    disco: IESCO
    tariff: A-1(a)
    phase: 1
    sanctioned_load_kw: 2
    bill_month: 2026-07
    period_start: 2026-06-21
    period_end: 2026-07-21
    kwh: 104
    earlier: [150, 150, 150, 150, 150, 150, 63, 150]
  printed: {energy: 1106.04, fixed: 600, qta: -206.51, payable: 1863}

- bill: hazeco-2026-07-004
  published_in: HopzAlot/BillWakeel
  evidence: Someone else copied the figures from the bill.
  assumed: [the reading date, earlier units that fit the status on the bill, the fuel month's units (amount / rate)]
  given:
    disco: HAZECO
    tariff: A-1(a)
    phase: 1
    sanctioned_load_kw: 1
    bill_month: 2026-07
    period_start: 2026-06-06
    period_end: 2026-07-06
    kwh: 114
    earlier: [150, 150, 150, 150, 150, 150, 37, 150]
  printed: {energy: 1236, fixed: 300, qta: -226, fc_surcharge: 49, fca: 12, payable: 1637, late_surcharge: 136}

- bill: hazeco-2026-08-002
  published_in: HopzAlot/BillWakeel
  evidence: Someone else copied the figures from the bill.
  assumed: [the reading date, earlier units that fit the status on the bill, the fuel month's units (amount / rate)]
  given:
    disco: HAZECO
    tariff: A-1(a)
    phase: 1
    sanctioned_load_kw: 2
    bill_month: 2026-08
    period_start: 2026-07-04
    period_end: 2026-08-04
    kwh: 99
    earlier: [150, 150, 150, 150, 150, 150, 93, 150]
  printed: {energy: 1043, fixed: 400, qta: -197, fc_surcharge: 43, fca: 70, payable: 1620, late_surcharge: 129}

- bill: pesco-2026-09
  published_in: shahfahad19/bills-api
  evidence: Someone else copied the figures from the bill.
  assumed: [the reading date]
  given:
    disco: PESCO
    tariff: A-1(a)
    phase: 1
    sanctioned_load_kw: 2
    bill_month: 2026-09
    period_start: 2026-08-05
    period_end: 2026-09-05
    kwh: 157
    earlier: [33, 60, 80, 76, 127, 72]
  printed: {energy: 1795.57, fixed: 600, qta: -261.01, fc_surcharge: 67.51, fca: 261.38, payable: 2938}

- bill: mepco-2026-09
  published_in: shahzaibbusiness2026-work/Pak_Cal_Hub
  evidence: Someone else copied the figures from the bill.
  assumed: [the reading date, that the consumer is a non-filer, earlier units that fit the status on the bill, the fuel month's units (amount / rate)]
  given:
    disco: MEPCO
    tariff: A-1(a)
    phase: 1
    sanctioned_load_kw: 2
    tax_filer: false
    bill_month: 2026-09
    period_start: 2026-08-17
    period_end: 2026-09-17
    kwh: 412
    earlier: [150, 150, 150, 150, 250, 150, 480, 150]
  printed: {energy: 16047.4, fixed: 1000, qta: -285.41, fc_surcharge: 1330.76, fca: 987.89, payable: 24719}

- bill: iesco-2026-09a
  published_in: a public repository
  evidence: Someone else quoted part of the bill.
  assumed: [the reading date, earlier units that fit the status on the bill, the fuel month's units (amount / rate)]
  given:
    disco: IESCO
    tariff: A-1(a)
    phase: 1
    sanctioned_load_kw: 2
    bill_month: 2026-09
    period_start: 2026-08-21
    period_end: 2026-09-21
    kwh: 78
    earlier: [150, 150, 150, 150, 150, 150, 104, 150]
  printed: {energy: 822.12, fixed: 400, qta: -28.82, fc_surcharge: 33.54, payable: 1719}

- bill: iesco-2026-09d
  published_in: a public repository
  evidence: Someone else copied the figures from the bill.
  assumed: [that no duty is due, earlier units that fit the status on the bill, the fuel month's units (amount / rate)]
  given:
    disco: IESCO
    tariff: A-1(a)
    phase: 1
    sanctioned_load_kw: 3
    duty_exempt: true
    bill_month: 2026-09
    period_start: 2026-08-25
    period_end: 2026-09-25
    kwh: 158
    earlier: [150, 150, 150, 150, 150, 150, 110, 150]
  printed: {payable: 3535, late_surcharge: 277}

- bill: iesco-2026-09e
  published_in: FatimaRana50/WTQ-Bill-Decoder, UroojFatima-052/wtq-2026
  evidence: Two readings of the bill by vision models, set side by side.
  assumed: [earlier units that fit the status on the bill]
  given:
    disco: IESCO
    tariff: A-1(a)
    phase: 1
    sanctioned_load_kw: 3
    bill_month: 2026-09
    period_start: 2026-08-27
    period_end: 2026-09-27
    kwh: 58
    earlier: [150, 150, 150, 150, 150, 150, 70, 150]
  printed: {payable: 1649, late_surcharge: 124}

- bill: lesco-2026-09a
  published_in: FatimaRana50/WTQ-Bill-Decoder, UroojFatima-052/wtq-2026
  evidence: Two readings of the bill by vision models, set side by side.
  assumed: [earlier units that fit the status on the bill, the fuel month's units (amount / rate)]
  given:
    disco: LESCO
    tariff: A-1(a)
    phase: 1
    sanctioned_load_kw: 3
    bill_month: 2026-09
    period_start: 2026-08-15
    period_end: 2026-09-15
    kwh: 188
    earlier: [150, 150, 150, 150, 250, 150, 191, 150]
  printed: {payable: 8567, late_surcharge: 678}
  payable_off_by: -1  # The source gives no lines, so the rupee cannot be traced.

- bill: lesco-2026-07-nm
  published_in: a public repository
  evidence: Someone else copied the figures from the bill.
  assumed: [earlier units that fit the status on the bill, the fuel month's units (amount / rate)]
  given:
    disco: LESCO
    tariff: A-1(b)
    phase: 3
    sanctioned_load_kw: 10
    export_scheme: net_metering
    bill_month: 2026-07
    period_start: 2026-06-17
    period_end: 2026-07-17
    peak_kwh: 302
    off_peak_kwh: 1017
    export_peak_kwh: 0
    export_off_peak_kwh: 1037
    max_demand_kw: 5
    arrears: -75496
    earlier: [150, 150, 150, 150, 150, 150, 0, 150]
  printed: {payable: -54770, late_surcharge: 0}

- bill: ke-2026-04-protected
  published_in: a public repository
  evidence: Someone else copied the figures from the bill.
  assumed: [earlier units that fit the status on the bill]
  given:
    disco: KE
    tariff: A-1(a)
    phase: 1
    sanctioned_load_kw: 3
    bill_month: 2026-04
    period_start: 2026-03-04
    period_end: 2026-04-04
    kwh: 151
    arrears: -0.53
    earlier: [150, 150, 150, 150, 150, 150, 88, 150]
  printed: {energy: 1717.51, fixed: 900, qta: 52.91, fc_surcharge: 64.93, fca: 125.27, payable: 3430, late_surcharge: 286.06}

- bill: ke-2026-04-tou
  published_in: FatimaRana50/WTQ-Bill-Decoder, UroojFatima-052/wtq-2026
  evidence: Two readings of the bill by vision models, set side by side.
  assumed: [earlier units that fit the status on the bill, the fuel month's units (amount / rate)]
  given:
    disco: KE
    tariff: A-1(b)
    phase: 3
    sanctioned_load_kw: 8
    bill_month: 2026-04
    period_start: 2026-03-02
    period_end: 2026-04-02
    peak_kwh: 48
    off_peak_kwh: 238
    arrears: -0.47
    earlier: [150, 150, 150, 150, 150, 150, 204, 150]
  printed: {energy: 10466.94, fixed: 2700, qta: 100.22, fc_surcharge: 923.78, fca: 290.39, payable: 17297}

- bill: ke-2026-09-2
  published_in: FatimaRana50/WTQ-Bill-Decoder, UroojFatima-052/wtq-2026
  evidence: Two readings of the bill by vision models, set side by side.
  assumed: [earlier units that fit the status on the bill]
  given:
    disco: KE
    tariff: A-1(a)
    phase: 1
    sanctioned_load_kw: 3
    bill_month: 2026-09
    period_start: 2026-08-05
    period_end: 2026-09-05
    kwh: 159
    arrears: -0.41
    earlier: [150, 150, 150, 150, 250, 150, 298, 150]
  printed: {energy: 4596.69, fixed: 900, qta: -264.33, fc_surcharge: 513.57, fca: 613.31, payable: 7621}
