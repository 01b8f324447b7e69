# The petition prints the C rates to one decimal; the second is from the 2026 schedule.
# It swaps the A-2(d) and E-1(ii) rates, which are put right here.
schedules:
  - id: schedule-2025
    from: 2025-07-01
    until: 2026-02-12
    source: Tariff of July 2025, in QESCO's 2025-26 grid charges petition, Annex-2, Table 6
    confidence: secondary
    companies: [FESCO, GEPCO, HAZECO, HESCO, IESCO, KE, LESCO, MEPCO, PESCO, QESCO, SEPCO, TESCO]
    peak_hours:
      - {months: [12, 1, 2], hours: [17, 21]}
      - {months: [3, 4, 5, 9, 10, 11], hours: [18, 22]}
      - {months: [6, 7, 8], hours: [19, 23]}
    tariffs:
      A-1(a):
        category: residential
        groups:
          - status: lifeline
            single_phase: true
            max_load_kw: 1
            bills_before: 12
            slabs:
              - {up_to: 50, rate: 3.95}
              - {up_to: 100, rate: 7.74}
          - status: protected
            bills_before: 6
            previous_slab_benefit: true
            slabs:
              - {up_to: 100, rate: 10.54, confidence: bill}
              - {up_to: 200, rate: 13.01}
          - status: unprotected
            slabs:
              - {up_to: 100, rate: 22.44}
              - {up_to: 200, rate: 28.91, confidence: bill}
              - {up_to: 300, rate: 33.10}
              - {up_to: 400, rate: 37.99, fixed_per_consumer: 200}
              - {up_to: 500, rate: 40.20, fixed_per_consumer: 400}
              - {up_to: 600, rate: 41.62, fixed_per_consumer: 600}
              - {up_to: 700, rate: 42.76, fixed_per_consumer: 800}
              - {rate: 47.69, fixed_per_consumer: 1000}
      A-1(b): {category: residential, peak: 46.85, off_peak: 40.53, fixed_per_consumer: 1000}
      A-2(a): {category: commercial, rate: 37.44, fixed_per_consumer: 1000}
      A-2(b): {category: commercial, rate: 39.76, fixed_per_kw: 1250}
      A-2(c): {category: commercial, peak: 43.82, off_peak: 35.15, fixed_per_kw: 1250}
      A-2(d): {category: commercial, rate: 23.57, tags: [ev_charging]}
      A-3: {category: general, rate: 42.48, fixed_per_consumer: 1000}
      B-1(a): {category: industrial, rate: 30.80, fixed_per_consumer: 1000}
      B-1(b): {category: industrial, peak: 36.74, off_peak: 30.05, fixed_per_consumer: 1000}
      B-2(a): {category: industrial, rate: 30.73, fixed_per_kw: 1250}
      B-2(b): {category: industrial, peak: 36.68, off_peak: 27.41, fixed_per_kw: 1250}
      B-3: {category: industrial, peak: 36.68, off_peak: 28.24, fixed_per_kw: 1250}
      B-4: {category: industrial, peak: 36.68, off_peak: 27.96, fixed_per_kw: 1250}
      C-1(a): {category: bulk, rate: 43.39, fixed_per_consumer: 2000}
      C-1(b): {category: bulk, rate: 40.63, fixed_per_kw: 1250}
      C-1(c): {category: bulk, peak: 46.31, off_peak: 37.54, fixed_per_kw: 1250}
      C-2(a): {category: bulk, rate: 40.57, fixed_per_kw: 1250}
      C-2(b): {category: bulk, peak: 46.31, off_peak: 36.03, fixed_per_kw: 1250}
      C-3(a): {category: bulk, rate: 40.77, fixed_per_kw: 1250}
      C-3(b): {category: bulk, peak: 46.31, off_peak: 35.76, fixed_per_kw: 1250}
      D-1(a): {category: agricultural, rate: 39.87}
      D-1(b): {category: agricultural, peak: 42.79, off_peak: 34.71, fixed_per_kw: 400}
      D-2(a): {category: agricultural, rate: 28.90, fixed_per_kw: 400}
      D-2(b): {category: agricultural, peak: 29.54, off_peak: 28.69, fixed_per_kw: 400}
      E-1(i): {category: residential, rate: 57.94, fixed_per_consumer: 2000}
      E-1(ii): {category: commercial, rate: 53.44, fixed_per_consumer: 5000}
      E-2: {category: industrial, rate: 42.25, fixed_per_consumer: 5000}
      F:
        category: industrial
        times_underlying: 1.25
        least_months_a_season: 6
        source: S.R.O. 01(I)/2019, Schedule I, taken to continue
        confidence: secondary
      G: {category: other, rate: 42.91, fixed_per_consumer: 2000}
      H: {category: other, rate: 42.10, fixed_per_consumer: 2000}
      K-AJK: {category: other, rate: 26.45, fixed_per_kw: 1250}
      K-AJK-TOU: {category: other, peak: 28.85, off_peak: 25.73, fixed_per_kw: 1250}
