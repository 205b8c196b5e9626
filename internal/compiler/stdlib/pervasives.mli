(** The old name of [Stdlib]. *)

include module type of struct
  include Stdlib
end
