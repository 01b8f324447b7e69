# The schedule is made up: these are not Bahria Town's rates.
schedules:
  - id: made-up-bahria-town
    from: 2025-07-01
    source: A made-up example, not Bahria Town's schedule
    confidence: approximate
    companies: [BTPL]
    peak_hours:
      - {months: [1, 2, 3, 4, 5, 6, 7, 8, 9, 10, 11, 12], hours: [18, 22]}
    tariffs:
      A-1(a): {category: residential, rate: 40}
      A-2(a): {category: commercial, rate: 45, fixed_per_consumer: 1000}
fuel_losses:
  - id: bahria-town-losses
    from: 2025-07-01
    only: [BTPL]
    share: 0.0345
    source: NEPRA's tariff mechanism for Bahria Town, paragraph 2
    confidence: secondary
