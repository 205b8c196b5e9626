//go:build linux

package session

import (
	"fmt"
	"testing"
	"time"

	"github.com/omlvm/omlvm/compiler"
	"github.com/omlvm/omlvm/internal/code"
)

// The program must not see the interruption, as an EINTR that it would not catch.
func TestAnInterruptedUnixCallIsMadeAgain(t *testing.T) {
	interruptTwice(t, `let _ = Unix.select [] [] [] 1000.`)
	interruptTwice(t, `let _ = output_bytes (Unix.out_channel_of_descr (snd (Unix.pipe ()))) (Bytes.create 2_000_000)`)
}

func interruptTwice(t *testing.T, source string) {
	p := (*code.Sealed)(must(compiler.CompileString("main.ml", source, compiler.Options{}))).Open()
	for _, stdinAborts := range []bool{false, true} {
		s, _ := start(t, p, 0, Config{StdinAborts: stdinAborts})
		for range 2 {
			time.AfterFunc(100*time.Millisecond, s.Interrupt)
			if stop := must(s.Move(Continue, Forward, 0)); stop.Reason != Interrupted {
				t.Fatalf("the run stopped at %s", stop.Cause())
			}
		}
	}
}

func TestOnlyAnInterruptKillsACommand(t *testing.T) {
	commanding := func(line string, goOn func() bool) *Session {
		source := fmt.Sprintf("let () = exit (Sys.command %q)", line)
		p := (*code.Sealed)(must(compiler.CompileString("main.ml", source, compiler.Options{}))).Open()
		s, _ := start(t, p, 0, Config{GoOn: goOn})
		return s
	}
	s := commanding("sleep 0.4; exit 7", func() bool { return true })
	time.AfterFunc(100*time.Millisecond, s.Nudge)
	if stop := must(s.Move(Continue, Forward, 0)); stop.Reason != Exited || stop.Status != 7 {
		t.Errorf("after a nudge, the run stopped at %q with status %d", stop.Cause(), stop.Status)
	}
	s = commanding("exec sleep 20", nil)
	time.AfterFunc(100*time.Millisecond, s.Interrupt)
	if stop := must(s.Move(Continue, Forward, 0)); stop.Reason != Interrupted {
		t.Errorf("after an interrupt, the run stopped at %q", stop.Cause())
	}
	if stop := must(s.Move(Continue, Forward, 0)); stop.Reason == Exited && stop.Status == 0 {
		t.Error("the command has outlived an interrupt")
	}
}
