package host

import (
	"io"
	"testing"
)

func TestNextLineTakesOverTheProgramsRead(t *testing.T) {
	for _, c := range []struct {
		ahead, rest string
		restErr     error
		want        string
	}{
		{ahead: "whole\r\n", rest: "next", want: "whole"},
		{ahead: "in ", rest: "parts", want: "in parts"},
		{ahead: "last", restErr: io.EOF, want: "last"},
	} {
		input, feed := io.Pipe()
		s := &System{Stdin: input}
		s.Do(Request{Op: Read, Data: make([]byte, 1), Caller: Caller{Impatient: true}})
		read := func() (string, error) { return c.rest, c.restErr }
		answerPrompt := func() { _, _ = io.WriteString(feed, c.ahead) } // a failure shows in the line
		line, err := s.NextLine(read, answerPrompt)
		if line != c.want || err != nil {
			t.Errorf("got %q and %v, want %q", line, err, c.want)
		}
		line, _ = s.NextLine(read, func() {})
		if line != c.rest {
			t.Errorf("the line after %q is %q", c.want, line)
		}
	}
}
