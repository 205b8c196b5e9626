package main

import (
	"errors"
	"syscall"
	"testing"
)

// This fills the heap with what is hardest to mark, then the stack, then the stack of
// a comparison, and only then passes the limit.
const greedy = `
type tree = Leaf | Node of tree * tree
let twig = Node (Leaf, Sys.opaque_identity Leaf)
let rec grow n tree = if n = 0 then tree else grow (n - 1) (Node (tree, twig))
let () = print_endline "ready"
let spine = grow 2_600_000 Leaf
let at_the_bottom () =
  (try ignore (spine = spine) with Out_of_memory -> ());
  Gc.full_major ();
  if grow max_int Leaf = spine then 0 else 1
let rec descend () = try 1 + descend () with Stack_overflow -> at_the_bottom ()
let _ = descend ()`

func TestResidentMemoryUnderAHeapLimit(t *testing.T) {
	for _, engine := range runEngines() {
		cmd, stdout, stderr := startProgram(t, greedy, "-engine", engine, "-max-heap", "64M")
		if err := errors.Join(cmd.Wait(), stdout.Close()); cmd.ProcessState.ExitCode() != exitLimit {
			t.Fatalf("%s: %v, %s", engine, err, stderr)
		}
		if kilobytes := cmd.ProcessState.SysUsage().(*syscall.Rusage).Maxrss; kilobytes > 256_000 {
			t.Errorf("%s took %d kB", engine, kilobytes)
		} else {
			t.Logf("%s took %d kB", engine, kilobytes)
		}
	}
}
