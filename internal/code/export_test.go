package code

import (
	"bytes"
	"errors"
	"io"
)

// OpenBytes opens a file that is in memory. A change to file is a change to that file.
func OpenBytes(file []byte) (*Program, error) {
	return Open("x.omlb", io.NewSectionReader(bytes.NewReader(file), 0, int64(len(file))))
}

// OpenAndLoadAll reads all of a file, in the way that a run reads what it needs.
func OpenAndLoadAll(file []byte) (p *Program, err error) {
	defer func() {
		if cause := recover(); cause != nil {
			err, _ = cause.(error)
			if !errors.Is(err, ErrInvalid) {
				panic(cause)
			}
		}
	}()
	p, err = OpenBytes(file)
	if err != nil {
		return nil, err
	}
	u := p.unread
	u.must(u.needDebugPart)
	for i := range int32(len(p.Functions)) {
		p.LoadedFunction(i).LoadDebug()
	}
	for i := range int32(len(p.Classes)) {
		u.must(func() { u.needClass(i) })
	}
	p.unread = nil
	return p, nil
}
