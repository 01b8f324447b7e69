# Made up.
opening_rs_m: 3000
actual:
  transferred_rs_m: 400
  accumulated_depreciation_rs_m: 1200
  work_in_progress_rs_m: 200
  deferred_credit_rs_m: 500
forward:
  transferred_rs_m: 500
  accumulated_depreciation_rs_m: 1350
  work_in_progress_rs_m: 150
  deferred_credit_rs_m: 550
  disallowed_rs_m: 50
