package native

import "testing"

// Only a near position may be added after the mask.
func TestAFarConstantPositionStaysInTheHeap(t *testing.T) {
	expectAtEachWarmUp(t, `
		let peek s =
		  ignore (Sys.opaque_identity (String.unsafe_get s 0x7000_0000));
		  ignore (Sys.opaque_identity (String.unsafe_get s (-0x7000_0000)));
		  Char.code s.[1] + Char.code s.[300]
		let () =
		  let s = String.init 301 (fun i -> Char.chr (i mod 7)) and sum = ref 0 in
		  for _ = 1 to 200 do sum := !sum + peek (Sys.opaque_identity s) done;
		  print_int !sum`, "1400")
}

// The shift that removes the tag joins one by a constant, unless the sum would be out of range.
func TestAShiftedIntegerIsUntagged(t *testing.T) {
	expectAtEachWarmUp(t, `
		let shifts n = [ float (n lsr 0); float (n lsr 60); float (n lsr 62); float (n lsr 63);
		                 float (n asr 1); float (n asr 62); float (n asr 63) ]
		let () =
		  for _ = 1 to 200 do ignore (shifts (Sys.opaque_identity (-4))) done;
		  List.iter print_float (shifts (Sys.opaque_identity (-4)))`, "-4.7.1.0.-2.-1.-1.")
}
