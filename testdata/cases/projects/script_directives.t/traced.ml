let rec count n = if n = 0 then 0 else 1 + count (n - 1);;
print_string "before\n";;
#trace count;;
print_int (count 1);;
print_newline (); exit 4;;
