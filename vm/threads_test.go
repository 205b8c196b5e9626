package vm_test

import (
	"context"
	"errors"
	"io"
	"strings"
	"testing"

	"github.com/omlvm/omlvm/bytecode"
	"github.com/omlvm/omlvm/vm"
)

var threaded = script("val call_back : (unit -> int) -> int\nval tell : unit -> unit", `
let questions : int Event.channel = Event.new_channel ()
let answers : int Event.channel = Event.new_channel ()
let rec serve total =
  let total = total + Event.(sync (receive questions)) in
  Event.(sync (send answers total));
  serve total
let () = ignore (Thread.create serve 0)
let add n = Event.(sync (send questions n); sync (receive answers))
let add_in_callback n = Host.call_back (fun () -> add n)
let add_in_threads_callback n =
  let result = ref 0 in
  Thread.join (Thread.create (fun () -> result := add_in_callback n) ());
  !result
let hang () = ignore Event.(sync (receive answers)); 0
let spin () = Thread.join (Thread.create (fun () -> while true do () done) ())
let sleep () =
  match Thread.delay 1000. with () -> "woke" | exception Unix.Unix_error (e, _, _) -> Unix.error_message e
let sleep_and_tell () = ignore (Thread.create Host.tell ()); sleep ()
let read_and_tell () = ignore (Thread.create Host.tell ()); read_line ()
let await_in_callback () =
  let lock = Mutex.create () in
  Mutex.lock lock;
  let other = Thread.create Host.call_back (fun () -> Mutex.lock lock; 0) in
  Thread.yield ();
  Mutex.unlock lock;
  Thread.join other
let requests_in_a_turn () =
  let has_run = ref false and requests = ref 0 in
  ignore (Thread.create (fun () -> has_run := true) ());
  while not !has_run do ignore (Sys.time ()); incr requests done;
  !requests
`)

// withThreads lets a test say what Host.tell does.
func withThreads(t *testing.T, config vm.Config, test func(t *testing.T, m *vm.Machine, tell *func())) {
	var tell func()
	config.Functions = map[string]any{
		"call_back": func(f func() (int, error)) (int, error) { return f() },
		"tell":      func() { tell() },
	}
	onMachines(t, threaded(), config, func(t *testing.T, m *vm.Machine) { test(t, m, &tell) })
}

func TestThreadsLiveOnBetweenCallsAndRunDuringCallbacks(t *testing.T) {
	withThreads(t, vm.Config{}, func(t *testing.T, m *vm.Machine, _ *func()) {
		equal(t, call[int](t, m, "add", 1), 1)
		equal(t, call[int](t, m, "add_in_callback", 2), 3)
		equal(t, call[int](t, m, "add_in_threads_callback", 3), 6)
	})
}

func TestDeadlockEndsOnlyItsCall(t *testing.T) {
	withThreads(t, vm.Config{}, func(t *testing.T, m *vm.Machine, _ *func()) {
		err := m.Call(t.Context(), nil, "hang", nil)
		equal(t, errors.Is(err, vm.ErrDeadlock), true)
		fails(t, err, "Thread 0 waits for an event\n")
		fails(t, err, "in hang, file \"script.ml\", line 15")
		fails(t, err, "in serve, file \"script.ml\", line 5")
		equal(t, call[int](t, m, "add", 4), 4)
		fails(t, m.Call(t.Context(), nil, "await_in_callback", nil), "Thread 0 cannot run until")
		equal(t, call[int](t, m, "add", 1), 5)
	})
}

func TestStopEndsOnlyTheRunningThread(t *testing.T) {
	withThreads(t, vm.Config{MaxSteps: 100_000}, func(t *testing.T, m *vm.Machine, _ *func()) {
		equal(t, m.Call(t.Context(), nil, "spin", nil), vm.ErrStepLimit)
		equal(t, call[int](t, m, "add", 4), 4)
		err := m.Call(t.Context(), nil, "hang", nil)
		equal(t, strings.Count(err.Error(), "\nThread "), 2)
	})
}

func TestRequestsToTheHostShortenATurn(t *testing.T) {
	withThreads(t, vm.Config{}, func(t *testing.T, m *vm.Machine, _ *func()) {
		requests := call[int](t, m, "requests_in_a_turn", nil)
		if requests > 100_000 {
			t.Errorf("one thread made %d requests before the other ran", requests)
		}
	})
}

func TestThreadsSleepOnlyWithTheClockAndUntilCancelled(t *testing.T) {
	withThreads(t, vm.Config{}, func(t *testing.T, m *vm.Machine, _ *func()) {
		equal(t, call[string](t, m, "sleep", nil), "Permission denied")
	})
	withThreads(t, vm.Config{Clock: true}, func(t *testing.T, m *vm.Machine, tell *func()) {
		ctx, cancel := context.WithCancel(t.Context())
		defer cancel()
		*tell = cancel
		equal(t, m.Call(ctx, nil, "sleep_and_tell", nil), context.Canceled)
		equal(t, call[int](t, m, "add", 4), 4)
	})
}

func TestThreadsRunWhileOneReadsTheHostsInput(t *testing.T) {
	input, feed := io.Pipe()
	defer func() { succeed(t, feed.Close()) }()
	withThreads(t, vm.Config{Stdin: input}, func(t *testing.T, m *vm.Machine, tell *func()) {
		*tell = func() {
			go func() { _, _ = io.WriteString(feed, "told\n") }() // a failure shows in the result
		}
		equal(t, call[string](t, m, "read_and_tell", nil), "told")
	})
}

// Each function has domains do the same thing at once, long enough for many switches.
var races = script("", `
let together work = List.iter Domain.join (List.init 3 (fun _ -> Domain.spawn work))
let vary i = for _ = 1 to i mod 3 do ignore (Sys.opaque_identity i) done
let atomic n =
  let count = Atomic.make 0 in
  together (fun () -> for i = 1 to n do vary i; ignore (Atomic.fetch_and_add count 1) done);
  Atomic.get count / 3
let suspensions n =
  let latest = ref (lazy 0) and right = Atomic.make 0 in
  together (fun () ->
      for i = 1 to n do
        vary i;
        ignore (Lazy.is_val !latest || (try Lazy.force !latest >= 0 with Lazy.Undefined -> true));
        latest := lazy (Sys.opaque_identity i);
        (try if Lazy.force !latest > 0 then Atomic.incr right with Lazy.Undefined -> Atomic.incr right)
      done);
  Atomic.get right / 3
let semaphore n =
  let permits = Semaphore.Counting.make 0 and turn = Semaphore.Binary.make true in
  together (fun () ->
      for i = 1 to n do
        vary i;
        Semaphore.Binary.acquire turn;
        Semaphore.Counting.release permits;
        Semaphore.Binary.release turn
      done);
  Semaphore.Counting.get_value permits / 3
let finalisers n =
  let permits = Semaphore.Counting.make 0 and c = Event.new_channel () in
  ignore (Thread.create (fun () -> while true do Event.(sync (receive c)) done) ());
  let watch i = Gc.finalise (fun _ -> Thread.yield (); Semaphore.Counting.release permits) (ref i) in
  for i = 1 to n do watch i; Event.(sync (send c ())) done;
  Gc.full_major ();
  Semaphore.Counting.get_value permits
let signals n =
  let c = Event.new_channel () and received = ref 0 in
  let set_timer seconds = ignore (Unix.setitimer ITIMER_REAL { it_interval = seconds; it_value = seconds }) in
  ignore (Thread.create (fun () -> while true do Event.(sync (receive c)); incr received done) ());
  Sys.set_signal Sys.sigalrm (Signal_handle (fun _ -> Thread.yield ()));
  set_timer 0.0001;
  for _ = 1 to n do Event.(sync (send c ())) done;
  set_timer 0.;
  Thread.yield ();
  !received
let unlocked_queue n =
  let queue = Queue.create () in
  together (fun () -> for i = 1 to n do vary i; Queue.add i queue; Queue.add i queue; ignore (Queue.take_opt queue) done);
  Queue.fold (fun count _ -> count + 1) 0 queue / 3
let unlocked_table n =
  let table = Hashtbl.create 1 and next = Atomic.make 0 in
  together (fun () -> for _ = 1 to n do Hashtbl.replace table (Atomic.fetch_and_add next 1) () done);
  Hashtbl.fold (fun _ _ count -> count + 1) table 0 / 3
`)

func survives(t *testing.T, p *bytecode.Program, names ...string) {
	const rounds = 60_000
	onMachines(t, p, vm.Config{Clock: true}, func(t *testing.T, m *vm.Machine) {
		for _, name := range names {
			if got := call[int](t, m, name, rounds); got != rounds {
				t.Errorf("%s counted %d of %d", name, got, rounds)
			}
		}
	})
}

// A stripped program is preempted in the library's code too.
func TestAtomicOperationsSurvivePreemptionAnywhere(t *testing.T) {
	survives(t, races().Strip(), "atomic", "suspensions", "semaphore", "finalisers", "signals")
}

func TestTurnsDoNotEndWithinTheLibrary(t *testing.T) {
	survives(t, races(), "unlocked_queue", "unlocked_table")
}

func TestProgramsWithoutThreadsDoNotLinkTheScheduler(t *testing.T) {
	const text = `let () = Format.printf "%d %b@." (Random.int_in_range ~min:1 ~max:2) (Atomic.get (Atomic.make true));
	  Unix.sleepf 0.; ignore (Sys.command (read_line ()))`
	hasScheduler := func(text string) bool {
		return strings.Contains(string(script("", text)().Encode()), "threads_register")
	}
	equal(t, hasScheduler(text), false)
	equal(t, hasScheduler(text+"; Thread.yield ()"), true)
}
