package native

import (
	"regexp"
	"testing"
)

func TestBigarrayLoopsNeitherCallNorAllocate(t *testing.T) {
	const (
		floats  = "let s = ref 0. in for i = 1 to 9 do a.{i} <- a.{i} +. 1.; s := !s +. a.{i - 1} done; truncate !s"
		int32s  = "let s = ref 0l in for i = 1 to 9 do a.{i} <- Int32.succ a.{i}; s := Int32.add !s a.{i} done; Int32.to_int !s"
		int64s  = "let s = ref 0L in for i = 1 to 9 do a.{i} <- Int64.succ a.{i}; s := Int64.add !s a.{i} done; Int64.to_int !s"
		ints    = "let s = ref 0 in for i = 1 to 9 do a.{i} <- a.{i} + 1; s := !s + a.{i} done; !s"
		complex = "for i = 1 to 9 do a.{i} <- Complex.add a.{i} Complex.one done; truncate a.{1}.re"
	)
	for _, c := range []struct{ kind, parameters, body string }{
		{"float64", "float, float64_elt, c_layout", floats},
		{"float32", "float, float32_elt, _", floats},
		{"int32", "int32, int32_elt, c_layout", int32s},
		{"int64", "int64, int64_elt, c_layout", int64s},
		{"int16_signed", "int, int16_signed_elt, c_layout", ints},
		{"complex32", "Complex.t, complex32_elt, c_layout", complex},
		{"int8_unsigned", "int, _, _", ints}, // the switch on the kind is inlined
	} {
		t.Run(c.kind, func(t *testing.T) {
			code := likelyCode(t, `open Bigarray
				let hot (a : (`+c.parameters+`) Array1.t) = `+c.body+`
				let () =
				  let a = Array1.create `+c.kind+` c_layout 10 in
				  for _ = 1 to 300 do print_int (hot a) done`, "hot")
			slow := regexp.MustCompile(`\b(call|apply|runtime|math|alloc|box|rebox)\b`)
			if slow.MatchString(code) || !regexp.MustCompile(`\bstore_bytes\b`).MatchString(code) {
				t.Errorf("want stores, and no call or allocation, in:\n%s", code)
			}
		})
	}
}

// An element of kind int has 64 bits, and a file may have set all of them. likelyCode compares
// the result with the interpreter's.
func TestAnIntElementLosesItsTopBit(t *testing.T) {
	likelyCode(t, `
		external get : bytes -> int -> int = "%number_get_int"
		let hot b = float (get b 0)
		let () =
		  let b = Bytes.create 8 in
		  Bytes.set_int64_le b 0 0x4000_0000_0000_0000L;
		  for _ = 1 to 300 do print_float (hot b) done`, "hot")
}
