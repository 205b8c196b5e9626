package lineedit

import (
	"bufio"
	"io"
	"os"
	"path/filepath"
	"slices"
	"strings"
	"testing"
	"testing/iotest"
	"time"
)

const up, down, left = "\x1b[A", "\x1b[B", "\x1b[D"

func endsPhrase(text string) bool { return strings.HasSuffix(text, ";;") }

func completeName(before string) (int, []string) {
	start := strings.LastIndexByte(before, ' ') + 1
	names := []string{"print_int", "print_string", "succ"}
	return start, slices.DeleteFunc(names, func(name string) bool { return !strings.HasPrefix(name, before[start:]) })
}

// edit returns the phrase that some input makes, and what a window of 20 by 4 is sent.
func edit(t *testing.T, input io.Reader, entries ...string) (text, output string) {
	t.Helper()
	in := bufio.NewReader(input)
	var out strings.Builder
	// Only a tab asks whether more comes at once.
	keys := keyboard{in: in, arrives: func(gap time.Duration) bool { return gap != burstGap }}
	s := &session{
		Editor:   &Editor{keys: keys, history: history{entries: entries}},
		Request:  Request{Prompt: "# ", Complete: completeName, IsWhole: endsPhrase},
		screen:   screen{out: &out, size: func() (int, int) { return 20, 4 }},
		recalled: len(entries),
	}
	s.screen.startAt(2, 2)
	text, err := s.edit()
	if err != nil {
		t.Fatal(err)
	}
	return text, out.String()
}

func typed(keys string) io.Reader { return iotest.OneByteReader(strings.NewReader(keys)) }

func TestKeys(t *testing.T) {
	entries := []string{"old;;", "let f =\n  2;;", "last;;"}
	for keys, want := range map[string]string{
		"bc\x01a\x05;;\r":                            "abc;;",
		"aé日\x7f\x7f;;\r":                            "a;;",
		"a b.c\x17x\x19;;\r":                         "a xb.c;;",
		"a b.c\x1b\x7f;;\r":                          "a b.;;",
		"one two\x1bb\x0b\x01\x1bd;;\x05\x7f\r":      ";;",
		"ab\x14;;\r":                                 "ba;;",
		"a\r\nb;;\r":                                 "a\nb;;",
		"ab\rcd;;" + left + left + left + up + "x\r": "axb\ncd;;",
		"su\t pr\t;;\r":                              "succ print_;;",
		"a\r\tb;;\r":                                 "a\n\tb;;",
		"caf\xe9;;\r":                                "caf\xe9;;",
		up + up + "\r":                               entries[1],
		up + up + up + "\r":                          entries[0],
		up + up + left + up + "\x05 1 +\r":           "let f = 1 +\n  2;;",
		"le" + up + "\r":                             entries[1],
		"l" + up + down + ";;\r":                     "l;;",
		"\x12l\x12\r":                                entries[1],
		"x\x12old\x07;;\r":                           "x;;",
		"\x1b[200~su\t\x03;;\x1b[201~\r":             "su\t\x03;;",
		";;\x01\x1b[200~a\r\nb\x1b[201~\r":           "a\nb;;",
	} {
		if got, _ := edit(t, typed(keys), entries...); got != want {
			t.Errorf("%q gives %q, want %q", keys, got, want)
		}
	}
}

func TestTabInBurstIsText(t *testing.T) {
	if got, _ := edit(t, strings.NewReader("su\t\tpr\t;;\r")); got != "su\t\tpr\t;;" {
		t.Errorf("got %q", got)
	}
}

func TestControlCharactersAreShownAsText(t *testing.T) {
	_, output := edit(t, typed("\x1b[200~\x1b]0;x\a;;\x1b[201~\r"))
	if !strings.Contains(output, "^[]0;x^G") || strings.Contains(output, "\x1b]") {
		t.Errorf("the terminal got %q", output)
	}
}

func TestCursorStaysInTheWindow(t *testing.T) {
	_, output := edit(t, typed(strings.Repeat("line\r", 9)+strings.Repeat(up, 9)+strings.Repeat(down, 9)+";;\r"))
	if !strings.Contains(output, "\x1b[3A") || strings.Contains(output, "\x1b[4A") {
		t.Errorf("the terminal got %q", output)
	}
}

func TestVisibleWidth(t *testing.T) {
	for line, want := range map[string]int{"\x1b[1;32mab\x1b[0m": 2, "\x1b]0;title\aa": 1, "日e\u0301": 3, "a\tb": 9, "a\x1b[": 1} {
		if got := visibleWidth(line); got != want {
			t.Errorf("%q takes %d columns, want %d", line, got, want)
		}
	}
}

func TestHistoryKeepsPhrasesWhole(t *testing.T) {
	file := filepath.Join(t.TempDir(), "history")
	if err := os.WriteFile(file, []byte("1;;\r\n"), 0o600); err != nil {
		t.Fatal(err)
	}
	h := readHistory(file)
	h.add("let f =\n  2;;")
	if got, want := readHistory(file).entries, []string{"1;;", "let f =\n  2;;"}; !slices.Equal(got, want) {
		t.Errorf("got %q, want %q", got, want)
	}
}
