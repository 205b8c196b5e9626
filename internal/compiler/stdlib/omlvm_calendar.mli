(** The Gregorian calendar, extended to all years. Days count from 1 January 1970, and months
    from 0. *)

(** Division that rounds down. *)
val floor_div : int -> int -> int

(** The month and the day may lie outside their ranges. *)
val day_of_date : year:int -> month:int -> day:int -> int

(** The year, the month and the day of the month. *)
val date_of_day : int -> int * int * int
