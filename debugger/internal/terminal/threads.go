package terminal

// This file lists and selects threads.

import "errors"

func (t *terminal) threads(string) error {
	threads, err := t.session.Threads()
	selected := t.session.SelectedThread()
	for _, thread := range threads {
		t.say("%s%s", marker(thread.Number == selected), thread)
	}
	return err
}

func (t *terminal) selectThread(argument string) error {
	number, err := parseCount(argument, t.session.SelectedThread())
	if err != nil {
		return err
	}
	thread, err := t.session.Thread(number)
	if err != nil {
		return err
	}
	if thread.Frame == nil {
		return errors.New("that thread has not started, so it has no frames")
	}
	err = t.session.SelectThread(number)
	if err != nil {
		return err
	}
	t.thread = number
	t.say("%s, %s", thread.Name(), thread.State)
	return t.enterFrame(thread.Frame.Number)
}

// announceThread names the thread of a stop, if it is not the one that was last shown.
func (t *terminal) announceThread(number int) {
	if number == t.thread {
		return
	}
	t.thread = number
	thread, err := t.session.Thread(number)
	if err == nil {
		t.say("Now in %s.", thread.Name())
	}
}
