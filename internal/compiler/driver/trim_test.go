package driver

import (
	"bytes"
	"testing"

	"github.com/omlvm/omlvm/internal/code"
	"github.com/omlvm/omlvm/internal/compiler/source"
)

func TestTrimmingLeavesTheProgramAsItIs(t *testing.T) {
	for _, c := range []struct {
		text         string
		needsTheRest bool
	}{
		{`let () = Printf.printf "%d" (List.length ([ 1 ] @ []))`, false},
		{`open String let () = print_endline (trim "a" ^ concat "" [])`, false},
		{`module S = Set.Make (String) let () = S.iter print_string (S.singleton "a")`, false},
		{`let () = Format.printf "@[%a@]" Format.pp_print_int (Lazy.force (lazy (Scanf.scanf "%d" succ)))`, false},
		{`let () = Hashtbl.(iter (fun _ -> Out_channel.set_buffered stdout) (create 1))`, false},
		{`let _ = LargeFile.pos_out stdout, Float.Array.make 1 Float.pi, Printexc.to_string Exit`, false},
		{`module type S = module type of Queue let _ = Sys.opaque_identity (module Queue : S)`, true},
		{`module L = struct include List end let _ = L.rev []`, true},
		{`let _ = ListLabels.map ~f:succ []`, true},
	} {
		files := []*source.File{source.NewFile("main.ml", c.text)}
		whole, err := newBuild(Options{}).program(files)
		if err != nil {
			t.Fatalf("%s: %v", c.text, err)
		}
		b := newBuild(Options{})
		b.trimmer = newTrimmer(files, Options{})
		if _, err := b.program(files); b.trimmedTooMuch != c.needsTheRest || (err != nil) != c.needsTheRest {
			t.Errorf("%s: the trimmed build gave %v", c.text, err)
		}
		result, err := Compile(files, Options{})
		if err != nil || !bytes.Equal(code.Encode(result.Program), code.Encode(whole.Program)) {
			t.Errorf("%s: the programs differ (%v)", c.text, err)
		}
	}
}
