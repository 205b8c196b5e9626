open Omlvm_unix

type process_times = {
  tms_utime : float;
  tms_stime : float;
  tms_cutime : float;
  tms_cstime : float;
}

type tm = {
  tm_sec : int;
  tm_min : int;
  tm_hour : int;
  tm_mday : int;
  tm_mon : int;
  tm_year : int;
  tm_wday : int;
  tm_yday : int;
  tm_isdst : bool;
}

let time () = float_of_int (ask_number "time" [||])

external wall_time : unit -> float = "sys_wall_time"

let gettimeofday () = wall_time ()

let times () =
  let { numbers = n; _ } = ask "times" [||] in
  {
    tms_utime = seconds n.(0); tms_stime = seconds n.(1);
    tms_cutime = seconds n.(2); tms_cstime = seconds n.(3);
  }

(* A signal's handler runs, and the sleep goes on. *)
let rec sleep_for duration =
  let reply = attempt "sleep" [| duration |] [||] in
  let has_timed_out = reply.code = code_of_error EAGAIN in
  let left = if has_timed_out then 0 else (check "sleep" "" reply).numbers.(0) in
  if left > 0 then sleep_for left

let sleepf duration =
  if Float.is_nan duration then fail EINVAL "sleep" "";
  if duration > 0. then sleep_for (nanoseconds duration)

let sleep duration = sleepf (float_of_int duration)
let seconds_per_day = 86_400

(* C keeps the year in 32 bits. *)
let is_in_calendar time = -67768040609740800. <= time && time < 67768036191676800.

let break_down time ~is_summer =
  let day = Omlvm_calendar.floor_div time seconds_per_day in
  let second = time - (day * seconds_per_day) in
  let year, month, day_of_month = Omlvm_calendar.date_of_day day in
  let since_sunday = day + 4 in
  {
    tm_sec = second mod 60; tm_min = second / 60 mod 60; tm_hour = second / 3600;
    tm_mday = day_of_month; tm_mon = month; tm_year = year - 1900;
    tm_wday = since_sunday - (7 * Omlvm_calendar.floor_div since_sunday 7);
    tm_yday = day - Omlvm_calendar.day_of_date ~year ~month:0 ~day:1;
    tm_isdst = is_summer;
  }

let gmtime time =
  if not (is_in_calendar time) then fail EINVAL "gmtime" "";
  break_down (int_of_float time) ~is_summer:false

let zone_at time =
  let { numbers = zone; _ } = ask "zone" [| time |] in
  (zone.(0), zone.(1) <> 0)

let break_down_locally time =
  let offset, is_summer = zone_at time in
  break_down (time + offset) ~is_summer

let localtime time =
  if not (is_in_calendar time) then fail EINVAL "localtime" "";
  break_down_locally (int_of_float time)

(* The offset to subtract depends on the result, so try those of the day before and the day after.
   Where the clocks go back both fit, and where they go forward neither does: the earlier offset
   serves in both cases. *)
let mktime tm =
  let day = Omlvm_calendar.day_of_date ~year:(tm.tm_year + 1900) ~month:tm.tm_mon ~day:tm.tm_mday in
  let local = (day * seconds_per_day) + (tm.tm_hour * 3600) + (tm.tm_min * 60) + tm.tm_sec in
  if not (is_in_calendar (float_of_int local)) then fail ERANGE "mktime" "";
  let offset_at time = fst (zone_at time) in
  let fits offset = offset_at (local - offset) = offset in
  let earlier = offset_at (local - seconds_per_day) and later = offset_at (local + seconds_per_day) in
  let time = local - if fits later && not (fits earlier) then later else earlier in
  (float_of_int time, break_down_locally time)
