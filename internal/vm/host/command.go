package host

// This file runs the shell commands of Sys.command.

import (
	"errors"
	"io"
	"os"
	"os/exec"
	"runtime"
	"syscall"
)

// shell returns the process that runs a command line. As a child of OCaml does, it
// ignores SIGPIPE only if the program does.
func (s *System) shell(line string) *exec.Cmd {
	switch {
	case runtime.GOOS == "windows":
		return exec.Command("cmd", "/c", line)
	case s.sigpipe == SignalIgnore:
		return exec.Command("/bin/sh", "-c", `trap '' PIPE; exec /bin/sh -c "$1"`, "sh", line)
	}
	return exec.Command("/bin/sh", "-c", line)
}

// startCommand starts a shell command, whose output goes where output says for each descriptor.
func (s *System) startCommand(line string, output func(descriptor int) io.Writer) (*exec.Cmd, error) {
	cmd := s.shell(line)
	cmd.Env = s.environment()
	cmd.Stdout = output(1)
	cmd.Stderr = output(2)
	if file, ok := s.streamOf(0).(*os.File); ok {
		cmd.Stdin = file
	}
	return cmd, cmd.Start()
}

// statusOf waits for a command to end, and returns 255 if a signal ends it.
func statusOf(cmd *exec.Cmd) (any, error) {
	err := cmd.Wait()
	if cmd.ProcessState == nil {
		return int64(0), err
	}
	return int64(uint8(cmd.ProcessState.ExitCode())), nil
}

func (s *System) writerOf(descriptor int) io.Writer {
	writer, _ := s.streamOf(descriptor).(io.Writer)
	return writer
}

// command runs a shell command.
func (s *System) command(line string) (int64, error) {
	cmd, err := s.startCommand(line, s.writerOf)
	if err != nil {
		return 0, err
	}
	j := newJob(func() (any, error) { return statusOf(cmd) }, nil)
	select {
	case <-j.done:
		return j.result.(int64), j.err
	case <-s.Done:
		return 0, errors.Join(syscall.EINTR, cmd.Process.Kill())
	}
}

func commandJob(line string) string { return "command " + line }

// commandAmongThreads is command for a program that goes on meanwhile, and may write to the same
// streams. So the command is given files of the system, and never a writer of Go's.
func (s *System) commandAmongThreads(line string) (int64, error) {
	if !canRelay {
		return s.command(line)
	}
	status, err := s.awaitJob(commandJob(line), untilCancelled, func() (*job, error) {
		cmd, err := s.startCommand(line, s.outputForChild)
		if err != nil {
			return nil, err
		}
		abandon := func(*job) {
			if s.isCancelled() {
				_ = cmd.Process.Kill() // it may have ended
			}
		}
		return newJob(func() (any, error) { return statusOf(cmd) }, abandon), nil
	})
	if err != nil {
		return 0, err
	}
	return status.(int64), nil
}
