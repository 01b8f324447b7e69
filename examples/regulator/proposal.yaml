# MADE UP, to try `nirkh regulator what-if`: protection ends at 180 units, and two business rates move.
schedules:
  - id: schedule-2026
    source: A made-up proposal
    confidence: proposed
    tariffs:
      A-2(a): {rate: 35.00}
      B-2(b): {peak: 38.00}
      A-1(a):
        groups:
          - status: protected
            bills_before: 6
            previous_slab_benefit: true
            slabs:
              - {up_to: 100, rate: 10.54, fixed_per_kw: 200}
              - {up_to: 180, rate: 13.01, fixed_per_kw: 300}
          - status: unprotected
            slabs:
              - {up_to: 200, rate: 28.91, fixed_per_kw: 300}
              - {up_to: 300, rate: 33.10, fixed_per_kw: 350}
              - {rate: 36.46, fixed_per_kw: 400}
