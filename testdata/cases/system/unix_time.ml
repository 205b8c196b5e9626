(* The calendar, on seeded random times and in zones given by rules. The argument is the number
   of rounds. *)
open Unix

let rounds = if Array.length Sys.argv > 1 then int_of_string Sys.argv.(1) else 15
let seed = ref 1

let below n =
  seed := ((!seed * 1103515245) + 12345) land 0x7fffffff;
  !seed lsr 4 mod n

let text t =
  Printf.sprintf "%d-%d-%d %d:%d:%d weekday %d, day %d, %b" t.tm_year t.tm_mon t.tm_mday t.tm_hour t.tm_min t.tm_sec
    t.tm_wday t.tm_yday t.tm_isdst

let show f = print_endline (try f () with e -> Printexc.to_string e)
let normalise t = show (fun () -> let time, t = mktime t in Printf.sprintf "%.0f %s" time (text t))

let () =
  List.iter (fun time -> show (fun () -> text (gmtime time)))
    [ 0.; -0.5; -1.; 951782400.; 4107542400.; -62167219201.; 6.7e16; -6.7e16; 6.8e16; 1e300; nan ];
  for _ = 1 to rounds do
    let days = below 2_000_000 - 1_000_000 in
    show (fun () -> text (gmtime (float_of_int ((days * 86400) + below 86400))))
  done;
  let in_zone zone =
    putenv "TZ" zone;
    normalise (gmtime 0.);
    for _ = 1 to rounds do
      let t = localtime (float_of_int (86400 * (800 + below 20_000))) in
      print_endline (text t);
      let tm_mon = below 40 - 14 in
      let tm_mday = below 90 - 30 in
      normalise { t with tm_mon; tm_mday; tm_hour = 12; tm_sec = below 200 - 100 }
    done;
    (* In the first zone, the clocks skip this time. *)
    normalise { (gmtime 1615689000.) with tm_isdst = true }
  in
  List.iter in_zone [ "AAA5BBB,M3.2.0,M11.1.0"; "CCC-5:30"; "" ];
  normalise { (gmtime 0.) with tm_year = 0x7fffffff; tm_mon = 24 };
  let used = times () in
  Printf.printf "%b %b\n" (used.tms_utime +. used.tms_stime > 0.) (abs_float (time () -. gettimeofday ()) < 60.)
