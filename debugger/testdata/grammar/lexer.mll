{ open Parser }
rule token = parse
  | '+' { PLUS }
  | (['0'-'9']+ as digits) ('k' as kilo)? { INT (int_of_string digits * if kilo = None then 1 else 1000) }
  | eof { EOF }
