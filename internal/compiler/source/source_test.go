package source

import (
	"os"
	"path/filepath"
	"slices"
	"strings"
	"testing"
	"unicode/utf16"
)

func utf16Bytes(text string, bigEndian bool) (data []byte) {
	for _, unit := range utf16.Encode([]rune(text)) {
		pair := []byte{byte(unit), byte(unit >> 8)}
		if bigEndian {
			slices.Reverse(pair)
		}
		data = append(data, pair...)
	}
	return data
}

func TestDecodeGivesTheCleanText(t *testing.T) {
	const clean = "let é = \"a\nb€\"\n"
	for name, data := range map[string][]byte{
		"plain":        []byte(clean),
		"mark":         []byte("\ufeff" + clean),
		"CRLF":         []byte(strings.ReplaceAll(clean, "\n", "\r\n")),
		"CR":           []byte(strings.ReplaceAll(clean, "\n", "\r")),
		"UTF-16LE":     utf16Bytes("\ufeff"+clean, false),
		"UTF-16BE":     utf16Bytes("\ufeff"+clean, true),
		"Windows-1252": []byte("let \xe9 = \"a\r\nb\x80\"\r\n"),
	} {
		if file, err := Decode("a.ml", data); err != nil || file.Text != clean {
			t.Errorf("%s: got %+v, %v", name, file, err)
		}
	}
}

func TestUnreadableFilesAreNamed(t *testing.T) {
	dir := t.TempDir()
	write := func(name, contents string) string {
		path := filepath.Join(dir, name)
		if err := os.WriteFile(path, []byte(contents), 0o600); err != nil {
			t.Fatal(err)
		}
		return path
	}
	for path, want := range map[string]string{
		dir:                           "is a folder",
		filepath.Join(dir, "none.ml"): "no such file",
		write("a.ml", "\x7fELF\x02\x01\x00\x00\x00\x00"):            "a binary file",
		write("b.ml", "#!/usr/bin/ocamlrun\nT\x00\x00Caml1999X030"): "OCaml's own bytecode",
		write("c.ml", string(utf16Bytes("let x = 1", false))):       "UTF-16 without a byte-order mark",
	} {
		if _, err := ReadFile(path); err == nil || !strings.Contains(err.Error(), want) || !strings.Contains(err.Error(), path) {
			t.Errorf("%s: got %v, want %q", path, err, want)
		}
	}
}

func spanOf(file *File, text string) Span {
	start := strings.Index(file.Text, text)
	return file.Span(start, start+len(text))
}

func TestRender(t *testing.T) {
	file := NewFile("shapes.ml", "let p = q\nlet é = p#aera\n1\n2\n3\n4\n5\n6\n7\n8")
	for _, test := range []struct {
		d    *Diagnostic
		want string
	}{
		{
			Errorf(spanOf(file, "aera"), "No method.\nNone.").Suggest("aera", []string{"area", "move"}).WithNote(spanOf(file, "q"), "From here."), `
File "shapes.ml", line 2, characters 11-15:
2 | let é = p#aera
              ^^^^
Error: No method.
       None.
Hint: Did you mean area?
File "shapes.ml", line 1, characters 8-9:
1 | let p = q
            ^
  From here.
`,
		},
		{
			Warningf(spanOf(file, "1\n2\n3\n4\n5\n6\n7\n8"), WarnPartialMatch, "Partial."), `
File "shapes.ml", lines 3-10, characters 0-1:
 3 | 1
 4 | 2
 5 | 3
...
 8 | 6
 9 | 7
10 | 8
Warning 8 [partial-match]: Partial.
`,
		},
		{Errorf(Span{}, "Nowhere."), "\nError: Nowhere.\n"},
	} {
		if got := test.d.Render(Style{}); got != test.want[1:] {
			t.Errorf("got\n%swant%s", got, test.want)
		}
	}
}

func TestRenderKeepsTheTerminalSafe(t *testing.T) {
	file := NewFile("a\x1b.ml", strings.Repeat("x", 1<<20)+"\x1b[2J fault \u202e\u009b"+strings.Repeat("y", 1<<20))
	d := Errorf(spanOf(file, "fault"), "The name \x07 is wrong.")
	got := d.Render(Style{})
	if len(got) > 500 || strings.ContainsAny(got, "\x1b\x07\u202e\u009b") || !strings.Contains(got, "fault") {
		t.Errorf("got %.600q", got)
	}
	if coloured := d.Render(Style{Colour: true}); !strings.Contains(coloured, "\x1b[1;31mError\x1b[0m") {
		t.Errorf("no colour in %q", coloured)
	}
}

func TestWarningSpecifications(t *testing.T) {
	for spec, want := range map[string][]Warning{
		"+8":             {8},
		"+a-1..72":       {73, 74},
		"+5..7-6":        {5, 7},
		"UYu":            {26},
		"@10":            {10},
		"+partial-match": {8},
		"+999":           nil,
	} {
		set, err := WarningSet{}.Apply(spec)
		got := slices.DeleteFunc(warningRange(1, 255), func(w Warning) bool { return !set.Enabled(w) })
		if err != nil || !slices.Equal(got, want) || set.IsError(10) != (spec == "@10") {
			t.Errorf("%s enables %v (%v), want %v", spec, got, err, want)
		}
	}
	for _, spec := range []string{"8", "+", "+9..3", "+4..", "-a +8", "+99999999999999999999"} {
		if _, err := (WarningSet{}).Apply(spec); err == nil {
			t.Errorf("%s is accepted", spec)
		}
	}
	if set := DefaultWarnings(); !set.Enabled(WarnPartialMatch) || set.Enabled(WarnUnusedVariableStrict) {
		t.Error("wrong defaults")
	}
}
