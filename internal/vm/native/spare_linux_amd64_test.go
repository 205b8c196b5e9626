package native

import (
	"testing"

	"github.com/omlvm/omlvm/internal/vm/heap"
	"github.com/omlvm/omlvm/internal/vm/machine"
)

// Fibers end young and old, small and grown. Some of those that replace them outlive collections.
func TestAFiberThatReplacesAnotherIsLikeANewOne(t *testing.T) {
	expectInEachTier(t, fiberPrelude+`
		let short n = resume (create ()) (fun () -> if n mod 17 = 0 then Gc.minor (); deep (n mod 40) (fun () -> n)) - n mod 40
		let long n = let f = create () in resume f (fun () -> let text = string_of_int n in yield (); int_of_string text); f
		let failing n = try resume (create ()) (fun () -> raise Exit) with Exit -> n
		let () =
		  let waiting = Queue.create () and sum = ref 0 in
		  for n = 1 to 400 do
		    sum := !sum + short n;
		    if n mod 7 = 0 then Gc.minor ();
		    Queue.add (long n) waiting;
		    if n mod 50 = 0 then Gc.compact ();
		    if n > 60 then sum := !sum + resume (Queue.take waiting) ();
		    sum := !sum + short n + failing n
		  done;
		  print_int !sum`, "298570")
}

// fibersOpenedBy runs a hot loop around a body, and counts the stacks that it has needed.
func fibersOpenedBy(t *testing.T, body string) (result outcome, opened int) {
	p := compileSource(t, fiberPrelude+`external probe : fiber -> unit = "probe"
		let last = ref (create ())
		let turn n = let f = create () in `+body+`; last := f
		let () = for n = 1 to 300 do turn n done`)
	result = runWithProbe(t, p, machine.Config{NewEngine: Options{WarmUp: 5}.New}, forgeMove, func(e *engine) { opened = len(e.fibers) })
	return result, opened
}

// forgeMove has a collection believe that a young block has moved far outside the heap.
func forgeMove(e *engine, a machine.Args) heap.Value {
	const moved, far = 1<<heap.LengthShift - 1, 1 << 44
	e.m.InitField(a.At(0), -1, far<<heap.LengthShift|moved)
	e.m.CollectMinor()
	return heap.Unit
}

func TestOnlyASmallStackIsKeptForTheNextFiber(t *testing.T) {
	if got, opened := fibersOpenedBy(t, "resume f ignore"); got.err != nil || opened > 30 {
		t.Errorf("got %+v, with %d stacks for fibers that come one at a time", got, opened)
	}
	p := compileSource(t, fiberPrelude+`
		let waiting () = let f = create () in resume f yield; f
		let kept = List.init 300 (fun _ -> ignore (resume (create ()) (fun () -> deep 2000 Fun.(const 0))); waiting ())`)
	got := run(t, p, machine.Config{NewEngine: Options{WarmUp: 5}.New, Limits: machine.Limits{Heap: 2 << 20}})
	if got.err != nil {
		t.Errorf("small fibers that follow large ones: %+v", got)
	}
}

func TestAnEndedFiberDoesNotLeadToTheOneThatReplacesIt(t *testing.T) {
	got, _ := fibersOpenedBy(t, "resume (if n = 300 then !last else f) ignore")
	if !got.stopped(machine.Faulted) {
		t.Errorf("got %+v", got)
	}
}

func TestAFiberWhoseOwnerIsForgedEndsWithinTheHeap(t *testing.T) {
	got, _ := fibersOpenedBy(t, "resume f (fun () -> if n = 300 then probe f); if n = 299 then Gc.minor ()")
	if got.err != nil && !got.stopped(machine.Faulted) {
		t.Errorf("got %+v", got)
	}
}
