package lineedit

// This file turns the terminal's bytes into keys.
//
// A terminal that knows bracketed paste puts marks around pasted text. On any other, a paste is
// told by its speed: a tab that other text follows at once was not typed.

import (
	"bufio"
	"strings"
	"time"
	"unicode/utf8"
)

// A key is text to insert, or else has a name such as "up", "ctrl-a" or "alt-b".
type key struct {
	name   string
	text   string
	pasted bool
}

const (
	escape     = '\x1b'
	pasteStart = "\x1b[200~"
	pasteEnd   = "\x1b[201~"
	// burstGap is longer than the gaps in what a terminal sends at once, and shorter than those in typing.
	burstGap = 5 * time.Millisecond
	// escapeGap is how long the rest of an escape sequence may take to come.
	escapeGap = 100 * time.Millisecond
)

type keyboard struct {
	in *bufio.Reader
	// arrives reports whether the terminal has more bytes within some time.
	arrives     func(time.Duration) bool
	paste       string // what is left of a bracketed paste
	afterReturn bool   // so that "\r\n" is one Enter
}

// hasKey reports whether a key can be read without waiting.
func (k *keyboard) hasKey() bool {
	if k.afterReturn && k.in.Buffered() == 1 && k.peek() == '\n' {
		return k.paste != ""
	}
	return k.paste != "" || k.in.Buffered() > 0
}

// peek returns the next byte, or 0 at the end.
func (k *keyboard) peek() byte {
	next, err := k.in.Peek(1)
	if err != nil {
		return 0
	}
	return next[0]
}

func (k *keyboard) moreWithin(gap time.Duration) bool { return k.in.Buffered() > 0 || k.arrives(gap) }

func (k *keyboard) next() (key, error) {
	if k.paste != "" {
		return k.nextPasted(), nil
	}
	first, err := k.in.ReadByte()
	if err != nil {
		return key{}, err
	}
	followsReturn := k.afterReturn
	k.afterReturn = first == '\r'
	switch {
	case first == '\n' && followsReturn:
		return key{}, nil
	case first == '\r' || first == '\n':
		return key{name: "enter"}, nil
	case first == '\t':
		return k.tab(), nil
	case first == escape:
		return k.escaped()
	case first == '\x7f' || first == '\b':
		return key{name: "backspace"}, nil
	case first < ' ':
		return key{name: "ctrl-" + strings.ToLower(string(rune(first+'@')))}, nil
	}
	return k.character(first), nil
}

// character reads the rest of a character. Bytes that are not UTF-8 stay as they are.
func (k *keyboard) character(first byte) key {
	text := []byte{first}
	for !utf8.FullRune(text) && k.moreWithin(escapeGap) && !utf8.RuneStart(k.peek()) {
		following, _ := k.in.ReadByte()
		text = append(text, following)
	}
	return key{text: string(text)}
}

// tab tells a typed tab from one in a paste that has no marks. Nobody pastes only tabs.
func (k *keyboard) tab() key {
	if !k.moreWithin(burstGap) || k.peek() == 0 {
		return key{name: "tab"}
	}
	waiting, _ := k.in.Peek(k.in.Buffered())
	if strings.Trim(string(waiting), "\t") == "" {
		return key{name: "tab"}
	}
	return key{text: "\t", pasted: true}
}

// nextPasted gives out a paste by lines, so that each may end a text as a typed line would.
func (k *keyboard) nextPasted() key {
	end := strings.IndexByte(k.paste, '\n')
	if end == 0 {
		k.paste = k.paste[1:]
		return key{name: "enter", pasted: true}
	}
	if end < 0 {
		end = len(k.paste)
	}
	line := k.paste[:end]
	k.paste = k.paste[end:]
	return key{text: line, pasted: true}
}

// escaped reads what follows an escape: a key with Alt, or a sequence as ECMA-48 defines them.
func (k *keyboard) escaped() (key, error) {
	if !k.moreWithin(escapeGap) {
		return key{name: "escape"}, nil
	}
	second, err := k.in.ReadByte()
	switch {
	case err != nil:
		return key{}, err
	case second == '\x7f' || second == '\b':
		return key{name: "alt-backspace"}, nil
	case second == '\r':
		return key{name: "alt-enter"}, nil
	case second != '[' && second != 'O':
		return key{name: "alt-" + string(rune(second))}, nil
	}
	var sequence []byte
	for k.moreWithin(escapeGap) {
		b, err := k.in.ReadByte()
		if err != nil {
			return key{}, err
		}
		sequence = append(sequence, b)
		if endsSequence(b) {
			break
		}
	}
	if "\x1b["+string(sequence) == pasteStart {
		return key{}, k.readPaste()
	}
	return key{name: sequenceName(string(sequence))}, nil
}

func endsSequence(b byte) bool { return b >= '@' && b <= '~' }

func sequenceName(sequence string) string {
	switch sequence {
	case "A":
		return "up"
	case "B":
		return "down"
	case "C":
		return "right"
	case "D":
		return "left"
	case "H", "1~", "7~":
		return "home"
	case "F", "4~", "8~":
		return "end"
	case "3~":
		return "delete"
	case "1;5C", "1;3C":
		return "alt-f"
	case "1;5D", "1;3D":
		return "alt-b"
	}
	return ""
}

// readPaste takes a whole paste from the terminal, before a program that it starts can get a part.
func (k *keyboard) readPaste() error {
	var paste strings.Builder
	for !strings.HasSuffix(paste.String(), pasteEnd) {
		part, err := k.in.ReadString(pasteEnd[len(pasteEnd)-1])
		if err != nil {
			return err
		}
		paste.WriteString(part)
	}
	newlines := strings.NewReplacer("\r\n", "\n", "\r", "\n")
	k.paste = newlines.Replace(strings.TrimSuffix(paste.String(), pasteEnd))
	return nil
}
