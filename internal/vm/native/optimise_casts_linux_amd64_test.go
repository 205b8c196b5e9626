package native

import (
	"fmt"
	"strings"
	"testing"
)

// These tests write, through a cast, data that its type declares immutable. Each builds
// many functions of n, which write n and must then read n.

const castPrelude = `
type record = { label : int; value : int }
type open_record = { mutable first : int; mutable second : int }
type shape = Dot | Segment of int * int | Arc of int * int
type floats = { x : float; y : float }
type open_floats = { mutable u : float; mutable w : float }
exception Carries of int
let one = Array.length Sys.argv * 0 + 1
external set_bits : bytes -> int -> int64 -> unit = "%caml_bytes_set64u"
let ints v : int array = Obj.magic v
let set_inlined v n = Obj.set_field (Obj.repr v) 1 (Obj.repr (n : int))
let rec set_called depth v n = if depth > 0 then (set_called (depth - 1) v n; ignore (Sys.opaque_identity n)) else set_inlined v n
let check name f =
  let wrong = ref 0 in
  for n = 2 to 120 do if f n <> n then incr wrong done;
  if !wrong > 0 then print_endline name
`

// A castData is a kind of block. In make, # stands for a number. In the others, V stands
// for the block and N for the number to write.
type castData struct {
	make          string
	reads, writes []string
}

var intWrites = []string{
	"Obj.set_field (Obj.repr V) 1 (Obj.repr N)",
	"(Obj.magic V : open_record).second <- N",
	"(ints V).(1) <- N",
	"(ints V).(one) <- N",
	"Array.blit [| N |] 0 (ints V) 1 1",
	"Array.fill (ints V) 1 1 N",
	"set_inlined V N",
	"set_called 3 V N",
}

var castRecord = castData{"{ label = 0; value = # }", []string{"V.value"}, intWrites}

var castKinds = []castData{
	{"(0, #)", []string{"snd V", "(ints V).(1)", "(ints V).(one)", "(Obj.obj (Obj.field (Obj.repr V) 1) : int)"}, intWrites},
	{"Segment (0, #)", []string{"(match V with Segment (_, k) -> k | _ -> -1)"}, intWrites},
	{"`Tagged #", []string{"(match V with `Tagged k -> k)"}, intWrites},
	{"Carries #", []string{"(match V with Carries k -> k | _ -> -1)"}, intWrites},
	{"[| 0; # |]", []string{"(Obj.magic V : record).value", "V.(one)"}, intWrites},
	{"[0; #]", []string{"(match V with [_; k] -> k | _ -> -1)"}, []string{
		"Obj.set_field (Obj.repr V) 1 (Obj.repr [N])",
		"Obj.set_field (Obj.repr V) 1 (Obj.repr [N]); if N mod 40 = 0 then Gc.full_major ()",
	}},
	{"{ x = 0.; y = #. }", []string{"truncate V.y", "truncate (Obj.magic V : float array).(one)"}, []string{
		"Obj.set_double_field (Obj.repr V) 1 (float N)",
		"Obj.set_field (Obj.repr V) 1 (Obj.repr (float N))",
		"(Obj.magic V : open_floats).w <- float N",
		"(Obj.magic V : float array).(one) <- float N",
		"Array.fill (Obj.magic V : float array) 1 1 (float N)",
		"set_bits (Obj.magic V) 8 (Int64.bits_of_float (float N))",
		"for k = 0 to 7 do Bytes.unsafe_set (Obj.magic V) (8 + k) (Char.unsafe_chr Int64.(to_int (shift_right (bits_of_float (float N)) (8 * k)) land 255)) done",
	}},
	{"object val k = # method k = k end", []string{"V#k"}, []string{"Obj.set_field (Obj.repr V) 2 (Obj.repr N)"}},
	{"lazy #", []string{"Lazy.force V"}, []string{
		"ignore (Lazy.force V); Obj.set_field (Obj.repr V) 0 (Obj.repr N)",
		"Obj.set_field (Obj.repr V) 0 (Obj.repr (fun () -> N)); Obj.set_tag (Obj.repr V) Obj.lazy_tag",
	}},
	{"Segment (0, #)", []string{"(match V with Segment _ -> n land -2 | Arc _ -> n lor 1 | Dot -> -1)"}, []string{
		"Obj.set_tag (Obj.repr V) (N land 1)",
	}},
}

// castOrigins are the places that a block may come from. Each defines a function @ of n,
// in whose BODY r and w are one block: the first is read, and the second written.
var castOrigins = []string{
	"let @_v = LITERAL let @ n = let r = @_v and w = @_v in BODY",
	"let @ n = let r = FRESH in let w = r in BODY",
	"let @_v = let n = one in FRESH let @ n = let r = @_v and w = Sys.opaque_identity @_v in BODY",
	"let @ n = let r = LITERAL in let w = r in BODY",
	"let @ n = let r = FRESH in let w = Sys.opaque_identity r in BODY",
	"let @_g r w n = BODY let @ n = let v = FRESH in (Sys.opaque_identity @_g) v v n",
	"let @ n = let r = FRESH in let w = fst (Sys.opaque_identity (r, n)) in BODY",
	"let @ n = let r = FRESH in let w = (Sys.opaque_identity (fun () -> r)) () in BODY",
	"let @ n = let r = FRESH in let w = if n > 0 then r else FRESH in BODY",
}

// castMoments are the orders in which a function may read and write.
var castMoments = []string{
	"let before = READ in WRITE; READ + 0 * before",
	"let last = ref READ in for turn = 0 to 1 do last := READ; WRITE done; !last",
	"let before = READ in (try WRITE; raise Exit with Exit -> ()); READ + 0 * before",
	"let before = READ in if n > 90 then (WRITE); if n > 90 then READ + 0 * before else n",
}

// A castProgram gathers functions that are each checked.
type castProgram struct {
	source strings.Builder
	count  int
}

func (p *castProgram) add(data castData, origin, moment, read, write string) {
	read = "(" + strings.ReplaceAll(read, "V", "r") + ")"
	write = strings.NewReplacer("V", "w", "N", "n").Replace(write)
	body := strings.NewReplacer("READ", read, "WRITE", write).Replace(moment)
	fresh := strings.NewReplacer("#.", "float (-n)", "#", "(-n)").Replace(data.make)
	p.count++
	name := fmt.Sprint("f", p.count)
	definition := strings.NewReplacer(
		"@", name, "BODY", body, "FRESH", fresh, "LITERAL", strings.ReplaceAll(data.make, "#", "0"),
	).Replace(origin)
	fmt.Fprintf(&p.source, "%s\nlet () = check %q %s\n", definition, definition, name)
}

func (p *castProgram) check(t *testing.T) {
	t.Helper()
	if wrong := sameWhenHot(t, castPrelude+p.source.String()); wrong != "" {
		t.Errorf("every engine misses the write in:\n%s", wrong)
	}
}

func TestCastsWriteABlockFromAnywhereAtAnyMoment(t *testing.T) {
	var p castProgram
	for _, origin := range castOrigins {
		for _, moment := range castMoments {
			for _, write := range castRecord.writes {
				p.add(castRecord, origin, moment, castRecord.reads[0], write)
			}
		}
	}
	p.check(t)
}

func TestCastsWriteEveryKindOfData(t *testing.T) {
	var p castProgram
	for _, data := range castKinds {
		for _, origin := range castOrigins[:2] {
			for _, read := range data.reads {
				for _, write := range data.writes {
					p.add(data, origin, castMoments[0], read, write)
				}
			}
		}
	}
	p.check(t)
}

func TestCastsWriteAConstantBetweenHotRuns(t *testing.T) {
	got := sameWhenHot(t, `
		type table = { apply : int -> int; base : int }
		let table = { apply = succ; base = 1 } and literal = Some (1, 2)
		let work i = table.apply i + table.base + match literal with Some (a, _) -> a | None -> 0
		let total () = let s = ref 0 in for i = 1 to 200 do s := !s + work i done; Printf.printf "%d " !s
		let set v i x = Obj.set_field (Obj.repr v) i (Obj.repr x)
		let () = total (); set table 0 pred; total (); set table 1 2; total ()
		let () = set literal 0 (Sys.opaque_identity 5, 0); Gc.full_major (); total ()`)
	if want := "20700 20300 20500 21300 "; got != want {
		t.Errorf("got %q, want %q", got, want)
	}
}

func TestABoxedFloatHasOneDoubleField(t *testing.T) {
	got := sameWhenHot(t, `
		let work i =
		  let box = Sys.opaque_identity (Obj.repr (float i)) in
		  Obj.set_double_field box 0 (2. *. Obj.double_field box 0);
		  truncate (Obj.double_field box 0)
		let () = let s = ref 0 in for i = 1 to 100 do s := !s + work i done; print_int !s`)
	if got != "10100" {
		t.Errorf("got %s, want 10100", got)
	}
}
