# MADE UP, to show the form of a notification. NEPRA never notified this rate; do not bill anyone with it.
fuel_adjustments:
  - id: made-up-fca-2026-09
    consumption_month: 2026-09
    bill_month: 2026-11
    rate: 1.2345
    exempt: [lifeline, ev_charging, prepaid]
    source: A made-up example, not a NEPRA decision
    confidence: approximate

# November's bills no longer warn that a fuel adjustment may be missing.
completeness:
  - id: adjustments-held
    fuel_through: 2026-11
