package terminal

import (
	"fmt"
	"slices"
	"strings"
)

// A display is an expression that is printed at each stop. It is kept as text, since its names
// mean something else in each frame.
type display struct {
	number int
	text   string
}

func (t *terminal) display(text string) error {
	if text == "" {
		t.listDisplays()
		return nil
	}
	d := display{t.lastDisplay + 1, strings.TrimSuffix(text, ";;")}
	if !t.session.IsStarted() {
		t.say("Display %d of %s", d.number, d.text)
	} else if err := t.showDisplay(d); err != nil {
		return err
	}
	t.lastDisplay = d.number
	t.displays = append(t.displays, d)
	return nil
}

func (t *terminal) listDisplays() {
	if len(t.displays) == 0 {
		t.say("Nothing is displayed.")
	}
	for _, d := range t.displays {
		if t.showDisplay(d) != nil {
			t.say("%d: %s has no meaning here", d.number, d.text)
		}
	}
}

func (t *terminal) showDisplays() {
	for _, d := range t.displays {
		_ = t.showDisplay(d) // it belongs to other frames
	}
}

// showDisplay fails only if the expression does not compile in the selected frame.
func (t *terminal) showDisplay(d display) error {
	f := t.selected()
	e, err := t.session.Compile(f, d.text)
	if err != nil {
		return err
	}
	v, err := t.session.Evaluate(f, d.text, e)
	if err != nil {
		v.Text = "<" + err.Error() + ">"
	}
	t.say("%d: %s = %s", d.number, d.text, v.Text)
	return nil
}

func (t *terminal) undisplay(argument string) error {
	if argument == "" {
		t.displays = nil
		return nil
	}
	number, err := parseCount(argument, 0)
	if err != nil {
		return err
	}
	i := slices.IndexFunc(t.displays, func(d display) bool { return d.number == number })
	if i < 0 {
		return fmt.Errorf("there is no display %d", number)
	}
	t.displays = slices.Delete(t.displays, i, i+1)
	return nil
}
