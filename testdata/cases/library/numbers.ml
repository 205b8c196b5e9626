let t name f = Printf.printf "%s: %s\n" name (try f () with e -> "raises " ^ Printexc.to_string e)

let () =
  List.iter
    (fun s ->
       t s (fun () -> string_of_int (int_of_string s));
       t "  32" (fun () -> Int32.to_string (Int32.of_string s));
       t "  64" (fun () -> Int64.to_string (Int64.of_string s)))
    [ ""; "+1"; "-"; "_1"; "1__"; "0x_1"; "0b"; "0b12"; "0O17"; "-0u1"; " 1"; "2147483648"; "-2147483648";
      "0xffffffff"; "0x100000000"; "4611686018427387904"; "-4611686018427387904"; "-0x7fffffffffffffff";
      "0x8000000000000000"; "9223372036854775808"; "0u18446744073709551615"; "0u18446744073709551616" ];
  List.iter
    (fun s -> t s (fun () -> string_of_float (float_of_string s)))
    [ ""; " 1"; "1 "; "1_0._1"; "_1"; "0x1p3"; "0x.8"; "0x"; "1e"; "inf"; "-Infinity"; "-nan"; "nan(1)"; "+.5";
      "."; "--1"; "0x1p"; "1e999"; "1e-999"; "0b1"; "123456789012345"; "0.0001"; "0.00001"; "1e100" ]

let floats name values = t name (fun () -> String.concat " " (List.map (Printf.sprintf "%h") values))

let () =
  let open Float in
  floats "powers" [ 10. ** 15.; 10. ** -5.; 1.1 ** 100.; 2. ** 0.3; -8. ** 3.; exp 10.; exp2 0.1; cbrt 8. ];
  floats "logarithms" [ log10 1000.; log 3.; log2 10.; log 0.; log (-1.); log1p 0.; expm1 0. ];
  floats "circular" [ sin pi; cos 1e6; tan 1.; asin 0.5; acos 0.999; atan 3.; atan2 (-1.) (-2.); acos 2.; hypot 5. 12. ];
  floats "rounding" [ round 2.5; round (-0.4); floor (-0.5); ceil (-0.5); trunc 1e300; rem (-7.) 2.; rem 1. 0. ];
  floats "parts" [ fst (frexp 48.); of_int (snd (frexp 48.)); fst (modf (-2.5)); fst (modf infinity); ldexp 1. (-1074) ];
  floats "extremes" [ min 0. (-0.); max (-0.) 0.; min nan 1.; min_num nan 1.; succ 1.; pred 0.; copy_sign nan (-1.); fma 0.1 10. (-1.) ];
  floats "bits" [ Int32.float_of_bits (Int32.bits_of_float 0.1); Int64.float_of_bits 1L; Int64.to_float Int64.max_int ];
  t "classes" (fun () ->
      List.map classify_float [ 1.; 1e-310; 0.; infinity; nan ] = [ FP_normal; FP_subnormal; FP_zero; FP_infinite; FP_nan ]
      |> string_of_bool);
  t "truncation" (fun () -> Printf.sprintf "%ld %ld %Ld" (Int32.of_float (-3.9)) (Int32.of_float 3e9) (Int64.of_float 1e18));
  t "unsigned" (fun () ->
      Printf.sprintf "%Ld %Ld %ld %d %nd" (Int64.unsigned_div (-1L) 10L) (Int64.unsigned_rem (-1L) (-2L))
        (Int32.unsigned_div (-1l) 2l) (Int32.unsigned_compare (-1l) 1l) (Nativeint.unsigned_rem (-1n) 7n));
  t "unsigned by zero" (fun () -> Int64.to_string (Int64.unsigned_div 1L 0L));
  let z = Complex.{ re = 3.; im = -4. } in
  List.iter
    (fun (c : Complex.t) -> Printf.printf "%.12g %.12g\n" c.re c.im)
    Complex.[ sqrt z; sqrt (neg z); inv z; div one z; exp z; log z; pow z i; polar 2. 1.; { re = norm z; im = arg z } ]
