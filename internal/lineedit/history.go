package lineedit

import (
	"os"
	"path/filepath"
	"strings"
)

const historyLimit = 1000

// A history holds the texts that were entered, oldest first. It is a convenience: where its file
// cannot be used, it lasts one run. The file has a line for each text, in which a carriage return
// stands for a newline.
type history struct {
	entries []string
	file    string // or ""
}

// loadHistory reads omlvm/NAME_history in the user's configuration folder.
func loadHistory(name string) history {
	configuration, err := os.UserConfigDir()
	folder := filepath.Join(configuration, "omlvm")
	if err != nil || os.MkdirAll(folder, 0o700) != nil {
		return history{}
	}
	return readHistory(filepath.Join(folder, name+"_history"))
}

func readHistory(file string) history {
	h := history{file: file}
	data, _ := os.ReadFile(h.file)
	lines := strings.FieldsFunc(string(data), func(r rune) bool { return r == '\n' })
	kept := lines[max(0, len(lines)-historyLimit):]
	for _, line := range kept {
		h.entries = append(h.entries, strings.ReplaceAll(strings.TrimSuffix(line, "\r"), "\r", "\n"))
	}
	if len(lines) > 2*len(kept) {
		h.rewrite(kept)
	}
	return h
}

func (h *history) rewrite(lines []string) {
	shorter := h.file + ".new"
	err := os.WriteFile(shorter, []byte(strings.Join(lines, "\n")+"\n"), 0o600)
	if err == nil {
		_ = os.Rename(shorter, h.file)
	}
}

// add appends to the file at once, so that two terminals lose none of each other's texts.
func (h *history) add(text string) {
	isRepeated := len(h.entries) > 0 && h.entries[len(h.entries)-1] == text
	if isRepeated || strings.TrimSpace(text) == "" {
		return
	}
	h.entries = append(h.entries, text)
	file, err := os.OpenFile(h.file, os.O_WRONLY|os.O_APPEND|os.O_CREATE, 0o600)
	if err == nil {
		_, _ = file.WriteString(strings.ReplaceAll(text, "\n", "\r") + "\n")
		_ = file.Close()
	}
}

// find returns the first entry that matches, going from an index by steps of 1 or -1.
func (h *history) find(from, step int, matches func(entry string) bool) (index int, found bool) {
	for i := from; i >= 0 && i < len(h.entries); i += step {
		if matches(h.entries[i]) {
			return i, true
		}
	}
	return 0, false
}
