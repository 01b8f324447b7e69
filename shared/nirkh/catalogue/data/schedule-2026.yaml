# Taken from issued bills and third-party copies, not from the notification itself.
schedules:
  - id: schedule-2026
    from: 2026-02-12
    source: S.R.O. 279(I)/2026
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
              - {up_to: 100, rate: 10.54, fixed_per_kw: 200, confidence: bill}
              - {up_to: 200, rate: 13.01, fixed_per_kw: 300, confidence: bill}
          - status: unprotected
            slabs:
              - {up_to: 100, rate: 22.44, fixed_per_kw: 275}
              - {up_to: 200, rate: 28.91, fixed_per_kw: 300, confidence: bill}
              - {up_to: 300, rate: 33.10, fixed_per_kw: 350, confidence: bill}
              - {up_to: 400, rate: 36.46, fixed_per_kw: 400, confidence: bill}
              - {up_to: 500, rate: 38.95, fixed_per_kw: 500, confidence: bill}
              - {up_to: 600, rate: 40.22, fixed_per_kw: 675}
              - {up_to: 700, rate: 41.85, fixed_per_kw: 675, confidence: bill}
              - {rate: 47.20, fixed_per_kw: 675}
      A-1(b): {category: residential, peak: 46.85, off_peak: 34.53, fixed_per_kw: 675, confidence: bill}
      A-2(a): {category: commercial, rate: 37.44, fixed_per_consumer: 1000, confidence: bill}
      A-2(b): {category: commercial, rate: 39.76, fixed_per_kw: 1250}
      A-2(c): {category: commercial, peak: 43.82, off_peak: 35.15, fixed_per_kw: 1250}
      A-2(d): {category: commercial, rate: 23.57, tags: [ev_charging]}
      A-3: {category: general, rate: 42.48, fixed_per_consumer: 1000}
      B-1(a): {category: industrial, rate: 26.23, fixed_per_consumer: 1000}
      B-1(b): {category: industrial, peak: 35.74, off_peak: 25.48, fixed_per_consumer: 1000}
      B-2(a): {category: industrial, rate: 26.16, fixed_per_kw: 1250}
      B-2(b): {category: industrial, peak: 35.68, off_peak: 22.83, fixed_per_kw: 1250}
      B-3: {category: industrial, peak: 35.68, off_peak: 23.67, fixed_per_kw: 1250}
      B-4: {category: industrial, peak: 35.68, off_peak: 23.38, fixed_per_kw: 1250}
      B-5: {category: industrial, peak: 35.68, off_peak: 23.13, fixed_per_kw: 1250}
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
      E-1(i): {category: residential, rate: 52.89, fixed_per_kw: 675}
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
