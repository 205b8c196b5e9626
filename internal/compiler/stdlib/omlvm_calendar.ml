let floor_div a b = if a mod b < 0 then (a / b) - 1 else a / b
let is_leap year = year mod 4 = 0 && (year mod 100 <> 0 || year mod 400 = 0)

let leap_years_before year =
  floor_div (year - 1) 4 - floor_div (year - 1) 100 + floor_div (year - 1) 400

let start_of_year year = (365 * (year - 1970)) + leap_years_before year - leap_years_before 1970
let days_before_month = [| 0; 31; 59; 90; 120; 151; 181; 212; 243; 273; 304; 334 |]

let start_of_month year month =
  let leap_day = if month >= 2 && is_leap year then 1 else 0 in
  start_of_year year + days_before_month.(month) + leap_day

let day_of_date ~year ~month ~day =
  let whole_years = floor_div month 12 in
  start_of_month (year + whole_years) (month - (12 * whole_years)) + day - 1

let days_in_400_years = 146_097

(* The average length of a year gives a year that is at most one too early or too late. *)
let date_of_day day =
  let rec find_year year = if start_of_year year > day then find_year (year - 1) else year in
  let year = find_year (1971 + floor_div (400 * day) days_in_400_years) in
  let rec find_month month =
    if start_of_month year month > day then find_month (month - 1) else month
  in
  let month = find_month 11 in
  (year, month, day - start_of_month year month + 1)
