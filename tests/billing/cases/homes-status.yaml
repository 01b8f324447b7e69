# Lifeline, protected and unprotected homes, from July 2025.
- name: A lifeline home pays Rs 3.95 up to 50 units, and no fixed charge, surcharge or adjustment
  given: {bill_month: 2026-04, sanctioned_load_kw: 1, kwh: 50, earlier: [50, 50]}
  expect: {status: lifeline, energy: 197.50, fixed: 0, qta: 0, fc_surcharge: 0, fca: 0}  # 50 x 3.95
- name: A lifeline home's 51st unit moves all its units to the higher rate
  given: {bill_month: 2026-04, sanctioned_load_kw: 1, kwh: 51}
  expect: {status: lifeline, energy: 394.74}  # 51 x 7.74
- name: A home is still lifeline at 100 units
  given: {bill_month: 2025-11, sanctioned_load_kw: 1, kwh: 100, earlier: [100, 100]}
  expect: {status: lifeline, energy: 774.00}  # 100 x 7.74
- name: The 101st unit turns lifeline into protected
  given: {bill_month: 2025-11, sanctioned_load_kw: 1, kwh: 101}
  expect: {status: protected, energy: 1067.01}  # 100 x 10.54 + 13.01
- name: 101 units twelve bills back still bar lifeline
  given: {bill_month: 2026-04, sanctioned_load_kw: 1, kwh: 40, earlier: [101, 9, 9, 9, 9, 9, 9, 9, 9, 9, 9, 9]}
  expect: {status: protected, energy: 421.60}  # 40 x 10.54
- name: 101 units thirteen bills back no longer bar lifeline
  given: {bill_month: 2026-04, sanctioned_load_kw: 1, kwh: 40, earlier: [101, 9, 9, 9, 9, 9, 9, 9, 9, 9, 9, 9, 9]}
  expect: {status: lifeline, energy: 158.00}  # 40 x 3.95
- name: The July 2025 tariff looks back twelve bills for lifeline too
  given: {bill_month: 2025-11, sanctioned_load_kw: 1, kwh: 40, earlier: [101, 9, 9, 9, 9, 9, 9, 9, 9, 9, 9, 9]}
  expect: {status: protected}
- name: A small home with a load over 1 kW is protected, not lifeline
  given: {bill_month: 2026-04, sanctioned_load_kw: 1.01, kwh: 40}
  expect: {status: protected}
- name: A small three-phase home is protected, not lifeline
  given: {bill_month: 2026-04, sanctioned_load_kw: 1, phase: 3, kwh: 40}
  expect: {status: protected}

- name: A protected home pays the first slab's fixed charge at 100 units
  given: {bill_month: 2026-04, kwh: 100}
  expect: {status: protected, energy: 1054.00, fixed: 400}  # 100 x 10.54; 2 kW x 200
- name: A protected home keeps its first slab and pays the low surcharge
  given: {bill_month: 2026-04, kwh: 200, earlier: [200, 200, 200, 200, 200, 200]}
  # 100 x 10.54 + 100 x 13.01; 2 kW x 300; 200 x 0.43
  expect: {status: protected, energy: 2355.00, fixed: 600, fc_surcharge: 86.00}
- name: The 201st unit ends protection and reprices every unit
  given: {bill_month: 2026-04, kwh: 201, earlier: [100, 100, 100, 100, 100, 100]}
  expect: {status: unprotected, energy: 6653.10, fc_surcharge: 649.23}  # 201 x 33.10; 201 x 3.23
- name: 201 units six bills back still bar protection
  given: {bill_month: 2026-04, kwh: 150, earlier: [201, 150, 150, 150, 150, 150]}
  expect: {status: unprotected, energy: 4336.50}  # 150 x 28.91
- name: 201 units seven bills back no longer bar protection
  given: {bill_month: 2026-04, kwh: 150, earlier: [201, 150, 150, 150, 150, 150, 150]}
  expect: {status: protected, energy: 1704.50}  # 100 x 10.54 + 50 x 13.01
- name: The July 2025 tariff looks back six bills for protection too
  given: {bill_month: 2025-11, kwh: 150, earlier: [201, 150, 150, 150, 150, 150]}
  expect: {status: unprotected}
- name: A young account is protected on the bills that it has
  given: {bill_month: 2026-04, kwh: 150, earlier: [180]}
  expect: {status: protected, no_warning: taken to be}
- name: History counts by its months, in whatever order it is given
  given:
    bill_month: 2026-04
    kwh: 150
    earlier: [150, 150, 150, 150, 150]
    history: [{month: 2025-10, kwh: 150}, {month: 2025-09, kwh: 500}]
  expect: {status: protected}  # September is seven bills back
- name: A time-of-use home is never protected
  given: {bill_month: 2025-11, tariff: A-1(b), peak_kwh: 10, off_peak_kwh: 40}
  expect: {status: null, fc_surcharge: 161.50}  # 50 x 3.23
- name: A 5 kW home on the slab tariff stays on slabs
  given: {bill_month: 2026-04, sanctioned_load_kw: 5, phase: 3, kwh: 150}
  expect: {status: protected, energy: 1704.50, fixed: 1500}  # 100 x 10.54 + 50 x 13.01; 5 kW x 300
