package enginetest_test

import (
	"errors"
	"fmt"
	"strings"
	"testing"

	"github.com/omlvm/omlvm/compiler"
	"github.com/omlvm/omlvm/internal/code"
	"github.com/omlvm/omlvm/internal/vm/enginetest"
	"github.com/omlvm/omlvm/internal/vm/host"
	"github.com/omlvm/omlvm/internal/vm/machine"
	"github.com/omlvm/omlvm/internal/vm/native"
)

func compileAsync(t *testing.T, text string) *code.Program {
	t.Helper()
	const prelude = `external send : int -> bool = "signal_raise" let send s = ignore (send s)` + "\n"
	p, err := compiler.CompileString("test.ml", prelude+text, compiler.Options{Warnings: "-a"})
	if err != nil {
		t.Fatal(err)
	}
	return enginetest.Open(p)
}

// A signaller is a host that sends SIGINT a number of steps after each time that it is asked
// the time.
type signaller struct {
	host.System
	m     *machine.Machine
	delay int64
	takes int // the requests for a signal until it is sent
}

func (s *signaller) Do(r host.Request) host.Reply {
	switch r.Op {
	case host.CPUTime:
		s.m.Fuel = s.delay
		s.takes = 2 // the first ends this very request
	case host.TakeSignal:
		s.takes--
		if s.takes == 0 {
			s.System.Do(host.Request{Op: host.RaiseSignal, File: 2})
		}
	}
	return s.System.Do(r)
}

func runSignalled(engine enginetest.Engine, p *code.Program, delay int64, config machine.Config) (string, error) {
	var output strings.Builder
	s := &signaller{System: host.System{Stdout: &output}, delay: delay}
	newEngine := engine.New
	engine.New = func(m *machine.Machine) (machine.Engine, error) {
		s.m = m
		return newEngine(m)
	}
	config.Host = s
	config.Limits.Steps = 20_000_000
	_, err := engine.Run(p, config)
	return output.String(), err
}

// The signal comes at each safe point in turn, so also while a loop moves to optimised code.
func TestAHandlerInterruptsAnySafePoint(t *testing.T) {
	engines := enginetest.All()
	if native.Supported {
		engines = append(engines, enginetest.Native(6))
	}
	for name, c := range map[string]struct{ source, output string }{
		"an empty loop": {`let () = Sys.catch_break true;
			try ignore (Sys.time ()); while true do () done with Sys.Break -> print_string "break"`, "break"},
		"calls": {`let rec ping n = 1 + pong (n + 1) and pong n = 1 + ping n
			let () = Sys.catch_break true; try ignore (Sys.time ()); ignore (ping 0) with Sys.Break -> print_string "break"`, "break"},
		"the handler's variables": {`let seen = ref 0
			let spin text =
				let turns = ref 0 and last = ref [] in
				try ignore (Sys.time ()); while true do incr turns; incr seen; last := [!turns] done
				with Exit -> print_string (if !turns = !seen && (!turns = 0 || !last = [!turns]) then text else "wrong")
			let () = Sys.set_signal Sys.sigint (Signal_handle (fun _ -> Gc.full_major (); raise Exit)); spin (String.make 2 'k')`, "kk"},
		"registers and loads": {`let stop = ref false
			let spin pair =
				let x = ref 0. and n = ref 0 in
				ignore (Sys.time ());
				while not !stop do x := !x +. 0.5; n := !n + String.length (fst pair) done;
				Printf.printf "%b %s" (4. *. !x = float !n) (snd pair)
			let handler s = Gc.compact (); stop := s = Sys.sigint && List.fold_left (+.) 0. (List.init 99 float) > 0.
			let () = Sys.set_signal Sys.sigint (Signal_handle handler); spin (String.make 2 'a', String.make 1 'b')`, "true b"},
	} {
		p := compileAsync(t, c.source)
		for _, engine := range engines {
			for delay := range int64(24) {
				if got, err := runSignalled(engine, p, delay, machine.Config{Stress: int(delay % 2 * 5)}); got != c.output || err != nil {
					t.Errorf("%s, on %s after %d steps: got %q, %v", name, engine.Name, delay, got, err)
				}
			}
		}
	}
}

func TestAsynchronousCalls(t *testing.T) {
	for name, c := range map[string]struct{ source, output string }{
		"a handler runs as the request returns": {`let () =
			Sys.set_signal Sys.sigusr1 (Signal_handle (fun s -> print_int s)); send Sys.sigusr1; print_string "after"`, "-12after"},
		"but not inside itself": {`let left = ref 2
			let handler s = print_string "("; decr left; if !left > 0 then (send s; send Sys.sigusr2); print_string ")"
			let () = Sys.set_signal Sys.sigusr2 (Signal_handle (fun _ -> print_string "2"));
				Sys.set_signal Sys.sigusr1 (Signal_handle handler); send Sys.sigusr1`, "(2)()"},
		"and again after it has raised": {`let () = Sys.catch_break true;
			for i = 1 to 2 do try send Sys.sigint with Sys.Break -> print_int i done`, "12"},
		"the closure that takes signals is a root": {`external listen : (int -> unit) -> unit = "signal_listen"
			let greet text = listen (fun _ -> print_string text)
			let () = Sys.catch_break true; greet (String.make 2 'o'); Gc.compact (); ignore (List.init 99 ref); send Sys.sigint`, "oo"},
		"an allocating loop runs finalisers": {`let () = Gc.finalise (fun _ -> raise Exit) (ref 0);
			try while true do ignore (Array.make 100 0) done with Exit -> print_string "done"`, "done"},
		"and alarms": {`let rings = ref 0 let _ = Gc.create_alarm (fun () -> incr rings)
			let () = while !rings < 3 do ignore (Array.make 100 0) done; print_int !rings`, "3"},
		"released finalisers nest only so deep": {`let rec again _ = Gc.finalise_release (); Gc.finalise again (ref 0); Gc.major ()
			let () = try again (ref 0) with Stack_overflow -> print_string "overflow"`, "overflow"},
		"a weak array is not copied": {`let inner = Weak.create 1 and outer = Weak.create 1
			let () = Weak.set inner 0 (Some 1); Weak.set outer 0 (Some inner);
				print_string (string_of_bool (Option.get (Weak.get_copy outer 0) == inner))`, "true"},
	} {
		p := compileAsync(t, c.source)
		for _, engine := range enginetest.All() {
			if got, err := runSignalled(engine, p, 0, machine.Config{}); got != c.output || err != nil {
				t.Errorf("%s, on %s: got %q, %v", name, engine.Name, got, err)
			}
		}
	}
}

// A busyHost has SIGINT arrive during each request for a variable or a read that it has not
// yet interrupted.
type busyHost struct {
	host.System
	interrupted bool
}

func (b *busyHost) Do(r host.Request) host.Reply {
	cutsRead := r.Op == host.Read && !b.interrupted
	if cutsRead || r.Op == host.Getenv {
		b.System.Do(host.Request{Op: host.RaiseSignal, File: 2})
	}
	if cutsRead {
		b.interrupted = true
		return host.Reply{Err: host.Interrupted}
	}
	return b.System.Do(r)
}

func TestAHandlerLeavesTheOutcomeOfARequest(t *testing.T) {
	const lookUp = `print_string (Sys.getenv "set"); try print_string (Sys.getenv "unset") with Not_found -> print_string " none"`
	for _, c := range []struct{ handler, body, output string }{
		{`Gc.compact (); ignore (List.init 50 ref); try ignore (int_of_string "") with _ -> ()`, lookUp, "value none"},
		{`print_string "handler "`, `print_string (read_line ())`, "handler one"},
		{`print_string (read_line ())`, `print_string (read_line ())`, "onetwo"},
		{`raise Exit`, `try ignore (read_line ()) with Exit -> print_string (read_line ())`, "one"},
	} {
		p := compileAsync(t, fmt.Sprintf("let () = Sys.set_signal Sys.sigint (Signal_handle (fun _ -> %s)); %s", c.handler, c.body))
		for _, engine := range enginetest.All() {
			var output strings.Builder
			b := &busyHost{System: host.System{
				Stdin: strings.NewReader("one\ntwo\n"), Stdout: &output,
				Getenv: func(name string) (string, bool) { return "value", name == "set" },
			}}
			if _, err := engine.Run(p, machine.Config{Host: b}); output.String() != c.output || err != nil {
				t.Errorf("%s with the handler %s, on %s: got %q, %v", c.body, c.handler, engine.Name, output.String(), err)
			}
		}
	}
}

func TestASignalWithNoHandlerEndsTheProgram(t *testing.T) {
	p := compileAsync(t, `let () = Sys.catch_break false; send Sys.sigint; print_endline "alive"`)
	for _, engine := range enginetest.All() {
		output, err := engine.Run(p, machine.Config{})
		if stop, ok := errors.AsType[*machine.Stop](err); !ok || stop.Kind != machine.Exited || stop.Status != 130 || output != "" {
			t.Errorf("%s: got %q, %v", engine.Name, output, err)
		}
	}
}
