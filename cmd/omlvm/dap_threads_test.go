package main

import (
	"fmt"
	"testing"

	"github.com/google/go-dap"
)

func TestDAPShowsThreadsAndHandlers(t *testing.T) {
	t.Parallel()
	path := saveProgram(t, `type _ Effect.t += Ask : int Effect.t
let lock = Mutex.create ()
let waiter name =
  Mutex.lock lock;
  print_string name
let asker n =
  let answer = Effect.perform Ask in
  answer + n
let served n =
  print_int (try asker n with effect Ask, k ->
    Effect.Deep.continue k 1)
let () =
  Mutex.lock lock;
  let first = Thread.create waiter "one" in
  Thread.join (Thread.create served 5);
  Mutex.unlock lock;
  Thread.join first
`)
	e := launched(t, object{"program": path}, object{"line": 7})
	stop, frames := e.stops("breakpoint", "asker", 7)
	same(t, stop.ThreadId, 3)
	same(t, fmt.Sprint(frames[1].Name, " ", frames[1].Line, " ", frames[1].PresentationHint, " ", frames[2].Name), "effect handler 10 label served")
	same(t, e.local(frames[2], "n").Value, "5")
	same(t, fmt.Sprint(ask[*dap.ThreadsResponse](e, "threads", nil).Body.Threads),
		"[{1 thread 0 (main), waiting for the end of thread 2} {2 thread 1, waiting for a mutex} {3 thread 2, running}]")

	page := ask[*dap.StackTraceResponse](e, "stackTrace", object{"threadId": 3, "startFrame": 2, "levels": 1}).Body
	same(t, fmt.Sprint(len(page.StackFrames), " of ", page.TotalFrames, " ", page.StackFrames[0].Name), "1 of 3 served")

	waiting := ask[*dap.StackTraceResponse](e, "stackTrace", object{"threadId": 2}).Body.StackFrames
	same(t, fmt.Sprint(len(waiting), " ", waiting[0].Name, " ", waiting[0].Line), "1 waiter 4")
	same(t, e.local(frames[0], "n").Value, "5")
	same(t, e.local(waiting[0], "name").Value, `"one"`)
	e.isRefused("stackTrace", object{"threadId": 9}, "there is no thread 8")

	ask[*dap.StepInResponse](e, "stepIn", object{"threadId": 3})
	_, frames = e.stops("step", "served.(handler)", 11)
	k := e.local(frames[0], "k")
	same(t, e.children(k.VariablesReference)[0].Value, "asker at "+path+":7")

	ask[*dap.NextResponse](e, "next", object{"threadId": 2})
	stop, _ = e.stops("step", "waiter", 5)
	same(t, stop.ThreadId, 2)
}
