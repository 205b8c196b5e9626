package lineedit

// This file says what each key does.

import (
	"io"
	"os"
	"strings"

	"golang.org/x/term"
)

// A session is the reading of one text.
type session struct {
	*Editor
	Request
	buffer   buffer
	screen   screen
	ordinary *term.State
	previous key

	// recalled is the entry of the history that is shown, or one past the last. Up and Down
	// go to the entries that start with draft, which is what had been typed.
	recalled   int
	draft      string
	isBrowsing bool // only Up and Down have been pressed since an entry was recalled
}

const (
	askForPasteMarks = "\x1b[?2004h"
	stopPasteMarks   = "\x1b[?2004l"
)

func (s *session) enterRawMode() (err error) {
	s.ordinary, err = term.MakeRaw(int(os.Stdin.Fd()))
	if err == nil {
		s.screen.write(askForPasteMarks)
	}
	return err
}

func (s *session) leaveRawMode() error {
	s.screen.write(stopPasteMarks)
	return term.Restore(int(os.Stdin.Fd()), s.ordinary)
}

// edit obeys keys until one ends the text.
func (s *session) edit() (string, error) {
	for s.screen.err == nil {
		k, err := s.nextKey(s.buffer)
		if err == nil && k.name == "ctrl-r" {
			k, err = s.search()
		}
		switch {
		case err != nil:
			return "", err
		case k.name == "ctrl-c":
			s.screen.finish(s.buffer, "^C")
			return "", ErrAborted
		case k.name == "ctrl-d" && len(s.buffer.text) == 0:
			return "", io.EOF
		case k.name == "enter" && s.endsText(k):
			s.screen.finish(s.buffer, "")
			return s.buffer.String(), s.screen.err
		case k.name == "ctrl-z":
			err = s.suspend()
		default:
			s.obey(k)
		}
		if err != nil {
			return "", err
		}
		s.previous = k
	}
	return "", s.screen.err
}

// nextKey shows a text while it waits. A long paste is thus drawn once.
func (s *session) nextKey(shown buffer) (key, error) {
	if !s.keys.hasKey() {
		s.screen.draw(shown)
	}
	return s.keys.next()
}

// endsText tells whether an Enter does. One that is pasted into the middle of a phrase does not.
func (s *session) endsText(enter key) bool {
	if s.IsWhole == nil {
		return true
	}
	if enter.pasted && !s.buffer.atEnd() {
		return false
	}
	return s.IsWhole(s.buffer.String())
}

func (s *session) obey(k key) {
	b := &s.buffer
	wasBrowsing := s.isBrowsing
	s.isBrowsing = false
	switch k.name {
	case "":
		b.insert(k.text)
	case "enter", "alt-enter":
		if s.IsWhole != nil {
			b.insert("\n")
		}
	case "tab":
		s.tab()
	case "up", "ctrl-p":
		s.up(wasBrowsing)
	case "down", "ctrl-n":
		s.down(wasBrowsing)
	case "backspace":
		b.deleteTo(b.before(b.cursor))
	case "delete", "ctrl-d":
		b.deleteTo(b.after(b.cursor))
	case "ctrl-k":
		s.killed = b.deleteTo(max(b.lineEnd(b.cursor), b.after(b.cursor)))
	case "ctrl-u":
		s.killed = b.deleteTo(min(b.lineStart(b.cursor), b.before(b.cursor)))
	case "ctrl-w":
		s.killed = b.deleteTo(b.wordStart(isVisible))
	case "alt-backspace":
		s.killed = b.deleteTo(b.wordStart(inName))
	case "alt-d":
		s.killed = b.deleteTo(b.wordEnd())
	case "ctrl-y":
		b.insert(s.killed)
	case "ctrl-t":
		b.transpose()
	case "ctrl-l":
		s.screen.clear()
		s.screen.restart(s.Prompt)
	default:
		b.cursor = destination(b, k)
	}
}

// destination returns where a key puts the cursor.
func destination(b *buffer, k key) int {
	switch k.name {
	case "left", "ctrl-b":
		return b.before(b.cursor)
	case "right", "ctrl-f":
		return b.after(b.cursor)
	case "home", "ctrl-a":
		return b.lineStart(b.cursor)
	case "end", "ctrl-e":
		return b.lineEnd(b.cursor)
	case "alt-b":
		return b.wordStart(inName)
	case "alt-f":
		return b.wordEnd()
	}
	return b.cursor
}

func (s *session) up(isBrowsing bool) {
	start := s.buffer.lineStart(s.buffer.cursor)
	if isBrowsing || start == 0 {
		s.recall(-1, isBrowsing)
	} else {
		s.buffer.cursor = s.buffer.sameColumn(start - 1)
	}
}

func (s *session) down(isBrowsing bool) {
	end := s.buffer.lineEnd(s.buffer.cursor)
	if isBrowsing {
		s.recall(1, isBrowsing)
	} else if end < len(s.buffer.text) {
		s.buffer.cursor = s.buffer.sameColumn(end + 1)
	}
}

// recall shows an older or a newer entry of the history. After the newest comes the draft.
func (s *session) recall(step int, isBrowsing bool) {
	entries, shown := s.history.entries, s.buffer.String()
	isUnchanged := s.recalled < len(entries) && entries[s.recalled] == shown
	if !isBrowsing && !isUnchanged {
		s.recalled = len(entries)
		s.draft = shown
	}
	index, found := s.history.find(s.recalled+step, step, func(entry string) bool {
		return entry != shown && strings.HasPrefix(entry, s.draft)
	})
	switch {
	case found:
		s.recalled = index
		s.buffer.set(entries[index])
	case step > 0:
		s.recalled = len(entries)
		s.buffer.set(s.draft)
	}
	s.isBrowsing = s.recalled < len(entries)
}

// search looks back through the history as a word is typed. The first key that is not part
// of the search takes the entry found, and is returned to be obeyed.
func (s *session) search() (key, error) {
	entries := s.history.entries
	var word buffer
	found, label := s.buffer, "search"
	for index := len(entries); ; {
		var shown buffer
		shown.set("(" + label + " `" + word.String() + "') " + found.String())
		k, err := s.nextKey(shown)
		from := min(index, len(entries)-1)
		switch {
		case err != nil || k.name == "ctrl-g":
			return key{}, err
		case k.name == "ctrl-r":
			from = index - 1
		case k.name == "backspace":
			word.deleteTo(word.before(word.cursor))
			from = len(entries) - 1
		case k.name == "":
			word.insert(k.text)
		default:
			s.buffer = found
			return k, nil
		}
		label = "failed search"
		next, ok := s.history.find(from, -1, func(entry string) bool { return strings.Contains(entry, word.String()) })
		if ok {
			index = next
			label = "search"
			found.set(entries[index])
		}
	}
}

// tab completes the word before the cursor as far as all choices agree. A second tab lists them.
// With nothing to complete, a tab is itself.
func (s *session) tab() {
	b := &s.buffer
	before := string(b.text[b.lineStart(b.cursor):b.cursor])
	if s.Complete == nil || s.IsWhole != nil && strings.TrimSpace(before) == "" {
		b.insert("\t")
		return
	}
	start, words := s.Complete(before)
	typed, shared := before[start:], sharedPrefix(words)
	switch {
	case len(shared) > len(typed) || len(words) == 1:
		b.deleteTo(b.cursor - len(typed))
		b.insert(shared)
	case len(words) > 1 && s.previous.name == "tab":
		s.screen.finish(*b, "")
		s.screen.list(words)
		s.screen.restart(s.Prompt)
	}
}

func sharedPrefix(words []string) string {
	if len(words) == 0 {
		return ""
	}
	shared := buffer{text: []byte(words[0])}
	for _, word := range words {
		for !strings.HasPrefix(word, shared.String()) {
			shared.text = shared.text[:shared.before(len(shared.text))]
		}
	}
	return shared.String()
}

// suspend stops the process as Ctrl-Z does in the ordinary mode, and returns when it goes on.
func (s *session) suspend() error {
	s.screen.finish(s.buffer, "^Z")
	err := s.leaveRawMode()
	if err != nil {
		return err
	}
	stopJob()
	err = s.enterRawMode()
	s.screen.restart(s.Prompt)
	return err
}
