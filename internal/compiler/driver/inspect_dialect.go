package driver

import "github.com/omlvm/omlvm/internal/compiler/dialect"

// This file passes on to a debugger what the front end of a dialect knows of a program.

// listedUnits returns the units that the user has named, or none if they cannot be compiled again.
func (i *Inspector) listedUnits() []*unit {
	if i.prepare() != nil {
		return nil
	}
	return i.build.listed
}

// Note says how to show the value of a place.
func (i *Inspector) Note(place dialect.Place) dialect.Note {
	for _, u := range i.listedUnits() {
		if note, isNoted := u.notes[place]; isNoted {
			return note
		}
	}
	return dialect.Note{}
}

// MethodNotes describes the methods of the class that has a symbol. It is nil unless their types are inferred.
func (i *Inspector) MethodNotes(class string) dialect.MethodNotes {
	for _, u := range i.listedUnits() {
		if u.inferred != nil && u.inferred.Methods[class] != nil {
			return u.inferred.Methods[class]
		}
	}
	return nil
}

// InferredDefinitions lists the top-level values whose types are inferred.
func (i *Inspector) InferredDefinitions() (all []dialect.Definition) {
	for _, u := range i.listedUnits() {
		if u.inferred != nil {
			all = append(all, u.inferred.Definitions...)
		}
	}
	return all
}
