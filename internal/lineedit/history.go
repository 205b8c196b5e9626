package lineedit

import (
	"os"
	"path/filepath"
	"strings"

	"github.com/go-delve/liner"
)

// A history is a convenience: where its file cannot be used, it lasts one run.

// loadHistory reads omlvm/NAME_history in the user's configuration folder.
func (e *Editor) loadHistory(name string) {
	folder, err := os.UserConfigDir()
	if folder = filepath.Join(folder, "omlvm"); err != nil || os.MkdirAll(folder, 0o700) != nil {
		return
	}
	e.history = filepath.Join(folder, name+"_history")
	data, _ := os.ReadFile(e.history)
	lines := strings.FieldsFunc(string(data), func(r rune) bool { return r == '\n' })
	kept := lines[max(0, len(lines)-liner.HistoryLimit):]
	for _, line := range kept {
		e.state.AppendHistory(line)
	}
	if shorter := e.history + ".new"; len(lines) > 2*len(kept) &&
		os.WriteFile(shorter, []byte(strings.Join(kept, "\n")+"\n"), 0o600) == nil {
		_ = os.Rename(shorter, e.history)
	}
}

// Remember adds a line to the history. It is appended to the file at once, so
// that two terminals lose none of each other's lines.
func (e *Editor) Remember(line string) {
	if strings.TrimSpace(line) == "" {
		return
	}
	e.state.AppendHistory(line)
	if file, err := os.OpenFile(e.history, os.O_WRONLY|os.O_APPEND|os.O_CREATE, 0o600); err == nil {
		_, _ = file.WriteString(line + "\n")
		_ = file.Close()
	}
}
