(** The report of a deadlock. *)

(** Ends the run, and says where each thread waits and for what. It is given the thread on whose
    stack it runs. *)
val report : Omlvm_threads.thread -> 'a
