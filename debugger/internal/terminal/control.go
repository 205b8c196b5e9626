package terminal

import (
	"fmt"
	"strconv"
	"strings"

	"github.com/omlvm/omlvm/debugger/internal/session"
	"github.com/omlvm/omlvm/internal/compiler/source"
)

// parseLine reads LINE or FILE:LINE.
func (t *terminal) parseLine(text string) (file *source.File, line int, isLine bool, err error) {
	colon := strings.LastIndexByte(text, ':')
	line, err = strconv.Atoi(text[colon+1:])
	if err != nil {
		return nil, 0, false, nil
	}
	if colon >= 0 {
		file, err = t.session.Source(text[:colon])
	} else {
		file, err = t.currentFile()
	}
	return file, line, true, err
}

// currentFile returns the file of the selected frame, or else the main one.
func (t *terminal) currentFile() (*source.File, error) {
	if f := t.selected(); f != nil && !f.Span.IsZero() {
		return f.Span.File, nil
	}
	return t.session.MainSource()
}

func parseCount(text string, otherwise int) (int, error) {
	if text == "" {
		return otherwise, nil
	}
	n, err := strconv.ParseInt(text, 10, 32)
	if err != nil || n < 0 {
		return 0, fmt.Errorf("%q is not a number from 0 up", text)
	}
	return int(n), nil
}

func (t *terminal) begin(motion session.Motion) error {
	t.thread = session.MainThread
	removed, err := t.session.Restart()
	for _, b := range removed {
		t.say("%s is removed, since what it watches belongs to the last run.", b)
	}
	if err == nil {
		t.report(t.session.Begin(motion))
	}
	return err
}

func (t *terminal) move(motion session.Motion, direction session.Direction) error {
	if !t.session.IsStarted() && direction == session.Forward && motion != session.Continue && motion != session.Finish {
		return t.begin(session.Step)
	}
	stop, err := t.session.Move(motion, direction, t.frame)
	if err != nil {
		return err
	}
	if motion == session.Instruction && stop.Reason == session.Arrived {
		stop.Frame, err = t.session.Frame(0)
	}
	t.report(stop)
	if stop.Frame != nil && motion == session.Instruction && !stop.Frame.Span.IsZero() {
		t.showInstruction(stop.Frame)
	}
	return err
}

// report prints why and where the program has stopped.
func (t *terminal) report(stop *session.Stop) {
	if t.onStop != nil {
		t.onStop(stop)
		return
	}
	t.frame, t.listed = 0, listing{}
	if cause := stop.Cause(); cause != "" {
		t.sayLines(strings.Split(cause, "\n")) // a fault lists its frames
	}
	if stop.Reason == session.Exited {
		t.say("exited with status %d", stop.Status)
		return
	}
	t.announceThread(stop.Thread)
	t.frame = stop.Frame.Number
	if t.frame > 0 {
		t.sayInnermost()
	}
	t.say("%s", stop.Frame)
	t.showPlace(stop.Frame)
	t.showDisplays()
}

// sayInnermost names the running function, which is not one of the user's.
func (t *terminal) sayInnermost() {
	innermost, err := t.session.Frame(0)
	if err != nil {
		return
	}
	name := innermost.Name
	if function, _ := innermost.Code(); function.Debug.Hidden {
		name = "generated code"
	}
	t.say("in %s, called from", name)
}
