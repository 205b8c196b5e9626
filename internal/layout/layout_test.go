package layout

import "testing"

func TestKindsOfBox(t *testing.T) {
	words := Join([]Doc{"one", "two", "three", "four"}, Space())
	afterBrokenPart := []Doc{Group(4, words), Space(), "end"}
	for _, test := range []struct {
		doc   Doc
		width int
		want  string
	}{
		{Group(2, words), 19, "one two three four"},
		{Group(2, words), 18, "one\n  two\n  three\n  four"},
		{Fill(2, words), 18, "one two three\n  four"},
		{Lines(words), 80, "one\ntwo\nthree\nfour"},
		{Fill(0, afterBrokenPart), 18, "one\n    two\n    three\n    four end"},
		{Box(0, afterBrokenPart), 18, "one\n    two\n    three\n    four\nend"},
		{Group(2, "begin", Space(), "something", Break(1, -2), "end"), 18, "begin\n  something\nend"},
	} {
		if got := Render(test.doc, test.width); got != test.want {
			t.Errorf("got\n%s\nwant\n%s", got, test.want)
		}
	}
}
