# Published in the middle of a fault run. The rate revises bills already issued; the adjustment falls on later ones.
schedules:
  - id: schedule-2019
    tariffs:
      A-3: {rate: "20.00"}
    source: Made up for the fault run
    confidence: gazette
fuel_adjustments:
  - id: fca-made-up
    consumption_month: 2019-04
    bill_month: 2019-06
    rate: "1.5"
    source: Made up for the fault run
    confidence: gazette
