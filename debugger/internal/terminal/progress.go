package terminal

import (
	"fmt"
	"io"

	"github.com/omlvm/omlvm/debugger/internal/session"
)

// showProgress keeps one line up to date while a search runs, and then erases it. It is
// only for a person's terminal.
func (t *terminal) showProgress(p session.Progress) {
	const eraseLine = "\r\x1b[K"
	line := eraseLine
	if t.out.isMidLine {
		line = "\n"
	}
	if !p.Done {
		line += fmt.Sprintf("%s: %d%% (Ctrl-C abandons it)", p.What, p.Percent)
	}
	_, _ = io.WriteString(t.out, line) // output keeps the error
	t.out.isMidLine = false
}
