package profiler

// A profile holds the sources that its samples fall in, so that they can be listed anywhere, and
// as they were. Each is a comment that starts with "#", which pprof keeps out of its reports.

import (
	"strings"

	"github.com/google/pprof/profile"
)

// sourceComment is followed by a file's name, a zero byte and the file's text.
const sourceComment = "#omlvm-source "

// addSource puts a file of the program in the profile, once.
func (w *pprofWriter) addSource(index int32) {
	files := w.machine.Program.Files
	if index < 0 || int(index) >= len(files) || w.hasSource[index] || files[index].Text == "" {
		return
	}
	w.hasSource[index] = true
	w.profile.Comments = append(w.profile.Comments, sourceComment+files[index].Name+"\x00"+files[index].Text)
}

// Sources returns the texts that a profile holds, by the names of their files.
func Sources(p *profile.Profile) map[string]string {
	texts := map[string]string{}
	for _, comment := range p.Comments {
		rest, isSource := strings.CutPrefix(comment, sourceComment)
		if isSource {
			name, text, _ := strings.Cut(rest, "\x00")
			texts[name] = text
		}
	}
	return texts
}
