# The applicable rates, which consumers pay. The end date is our reading; later amendments are not held.
schedules:
  - id: schedule-2019
    from: 2019-01-01
    until: 2021-02-12
    source: S.R.O. 01(I)/2019 to 10(I)/2019, Schedule I
    confidence: gazette
    companies: [FESCO, GEPCO, HESCO, IESCO, LESCO, MEPCO, PESCO, QESCO, SEPCO, TESCO]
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
            bills_before: 6
            measure: average
            slabs:
              - {up_to: 50, rate: 2.00}
          - previous_slab_benefit: true
            slabs:
              - {up_to: 100, rate: 5.79}
              - {up_to: 200, rate: 8.11}
              - {up_to: 300, rate: 10.20}
              - {up_to: 700, rate: 17.60}
              - {rate: 20.70}
      A-1(b): {category: residential, peak: 20.70, off_peak: 14.38}
      A-2(a): {category: commercial, rate: 18.00}
      A-2(b): {category: commercial, rate: 19.68, fixed_per_kw: 400}
      A-2(c): {category: commercial, peak: 21.60, off_peak: 15.63, fixed_per_kw: 400}
      A-3: {category: general, rate: 17.56}
      B-1(a): {category: industrial, rate: 15.28}
      B-1(b): {category: industrial, peak: 18.84, off_peak: 13.28}
      B-2(a): {category: industrial, rate: 14.78, fixed_per_kw: 400}
      B-2(b): {category: industrial, peak: 18.78, off_peak: 13.07, fixed_per_kw: 400}
      B-3: {category: industrial, peak: 18.78, off_peak: 12.98, fixed_per_kw: 380}
      B-4: {category: industrial, peak: 18.78, off_peak: 12.88, fixed_per_kw: 360}
      C-1(a): {category: bulk, rate: 18.68}
      C-1(b): {category: bulk, rate: 18.18, fixed_per_kw: 400}
      C-1(c): {category: bulk, peak: 21.60, off_peak: 15.00, fixed_per_kw: 400}
      C-2(a): {category: bulk, rate: 17.98, fixed_per_kw: 380}
      C-2(b): {category: bulk, peak: 21.60, off_peak: 14.80, fixed_per_kw: 380}
      C-3(a): {category: bulk, rate: 17.88, fixed_per_kw: 360}
      C-3(b): {category: bulk, peak: 21.60, off_peak: 14.70, fixed_per_kw: 360}
      D-1(a): {category: agricultural, rate: 15.68}
      D-1(b): {category: agricultural, peak: 18.60, off_peak: 11.35, fixed_per_kw: 200}
      D-2(a): {category: agricultural, rate: 5.35, fixed_per_kw: 200}
      D-2(b): {category: agricultural, peak: 5.35, off_peak: 5.35, fixed_per_kw: 200}
      E-1(i): {category: residential, rate: 20.84}
      E-1(ii): {category: commercial, rate: 18.39}
      E-2: {category: industrial, rate: 16.36}
      F: {category: industrial, times_underlying: 1.25, least_months_a_season: 6}
      G: {category: other, rate: 18.68}
      H: {category: other, rate: 18.68}
      I: {category: other, rate: 18.68}
      J-1(a): {category: other, rate: 17.88, fixed_per_kw: 360}
      J-1(b): {category: other, peak: 21.60, off_peak: 14.70, fixed_per_kw: 360}
      J-2(a): {category: other, rate: 17.98, fixed_per_kw: 380}
      J-2(b): {category: other, rate: 17.88, fixed_per_kw: 360}
      J-2(c): {category: other, peak: 21.60, off_peak: 14.80, fixed_per_kw: 380}
      J-2(d): {category: other, peak: 21.60, off_peak: 14.70, fixed_per_kw: 360}
      J-3(a): {category: other, rate: 17.98, fixed_per_kw: 380}
      J-3(b): {category: other, rate: 17.88, fixed_per_kw: 360}
      J-3(c): {category: other, peak: 21.60, off_peak: 14.80, fixed_per_kw: 380}
      J-3(d): {category: other, peak: 21.60, off_peak: 14.70, fixed_per_kw: 360}
      K-AJK: {category: other, rate: 15.90, fixed_per_kw: 360}
      K-AJK-TOU: {category: other, peak: 21.60, off_peak: 14.70, fixed_per_kw: 360}
      K-Rawat: {category: other, rate: 18.68}
