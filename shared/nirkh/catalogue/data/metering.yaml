# A period that a late reading made longer than its cycle is scaled down, and the rest is carried.
long_periods:
  - id: pro-rata-billing
    from: 2024-11-01
    source: NEPRA Consumer Service Manual
    confidence: manual

# How far back a correction reaches: for a slow or fast meter, and for a wrong multiplier, demand or tariff.
back_billing:
  - id: back-billing
    from: 2019-01-01
    meter_cycles: 2
    record_months: 6
    source: NEPRA Consumer Service Manual
    confidence: manual
