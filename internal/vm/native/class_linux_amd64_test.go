package native

import (
	"regexp"
	"testing"
)

// In mixins, hot builds a class on whichever parent it is given.
const mixins = `
	module type S = sig class c : object method get : int end end
	module One = struct class c = object method get = 1 end end
	module Two = struct class c = object val pad = 0 val n = 2 method get = n + pad end end
	let wrap k (module X : S) : (module S) =
	  (module struct class c = object inherit X.c as super val k = k method! get = 10 * super#get + k end end)
	let hot parent = let module M = (val wrap 3 !parent) in (new M.c)#get
	let parent = ref (module One : S)
	let sum n = let s = ref 0 in for i = 1 to n do s := !s + Sys.opaque_identity hot parent done; !s
`

func TestAClassMadeInALoopIsBuiltWithoutGo(t *testing.T) {
	code := likelyCode(t, mixins+`let () = print_int (sum 1000)`, "hot")
	if regexp.MustCompile(`\bruntime\b`).MatchString(code) {
		t.Errorf("want no exit to Go in:\n%s", code)
	}
}

func TestAClassFollowsAParentThatChangesOnceHot(t *testing.T) {
	expectAtEachWarmUp(t, mixins+`
		let show () = Printf.printf "%d " (sum 100)
		let () = show (); parent := (module Two); show (); parent := wrap 4 (module Two); show (); parent := (module One); show ()`,
		"1300 2300 24300 1300 ")
}
