package stdlib_test

import (
	"strings"
	"testing"

	"github.com/omlvm/omlvm/compiler"
	"github.com/omlvm/omlvm/vm"
)

// overflowing runs expressions over long inputs in a small stack, and prints those that exhaust it.
const overflowing = `
let n = 20_000
let l = List.init n Fun.id
let s = List.to_seq l
let check name f = try ignore (Sys.opaque_identity (f ())) with Stack_overflow -> print_string name

let () =
  check "fold_right " (fun () -> List.fold_right ( + ) l 0);
  check "map " (fun () -> List.map succ l);
  check "mapi " (fun () -> List.mapi ( + ) l);
  check "map2 " (fun () -> List.map2 ( + ) l l);
  check "append " (fun () -> List.append l (l @ l));
  check "take " (fun () -> List.take n (List.take_while (fun _ -> true) l));
  check "find_all " (fun () ->
      let table = Hashtbl.create 1 in
      List.iter (Hashtbl.add table ()) l;
      Hashtbl.find_all table ());
  check "Seq.drop " (fun () -> Seq.is_empty (Seq.drop n s) && Seq.is_empty (Seq.drop_while (( > ) n) s));
  check "Seq.equal " (fun () -> Seq.equal ( = ) (Seq.memoize s) (Seq.take n (Seq.cycle s)));
  check "Seq.product " (fun () -> Seq.length (Seq.product s Seq.empty));
  check "Seq.sorted_merge " (fun () -> Seq.length (Seq.sorted_merge compare s (Seq.interleave s s)));
  check "Dynarray " (fun () -> Dynarray.(find_index (( = ) n) (of_list (to_list (of_seq s)))));
  check "input_lines " (fun () -> In_channel.input_lines stdin);
  check "is_valid_utf_8 " (fun () -> String.is_valid_utf_8 (String.make n 'a'))
`

// List.fold_right does overflow, which shows that the stack is small enough.
func TestLongInputsTakeConstantStackIn53(t *testing.T) {
	program, err := compiler.CompileString("main.ml", overflowing, compiler.Options{OCaml: "5.3"})
	if err != nil {
		t.Fatal(err)
	}
	for _, config := range []vm.Config{{}, {Engine: vm.Interp}} {
		var output strings.Builder
		config.MaxStack = 64 << 10
		config.Stdin = strings.NewReader(strings.Repeat("\n", 20_000))
		config.Stdout = &output
		m, err := vm.New(program, config)
		if err != nil {
			t.Fatal(err)
		}
		if err := m.Run(t.Context()); err != nil {
			t.Fatal(err)
		}
		if err := m.Close(); err != nil {
			t.Fatal(err)
		}
		if got := output.String(); got != "fold_right " {
			t.Errorf("on engine %v, these overflow: %s", config.Engine, got)
		}
	}
}
