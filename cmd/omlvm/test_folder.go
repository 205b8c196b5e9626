package main

// This file makes the folder that a test runs in, if the test needs files that dune would make.
//
// Nothing is added to the project. The test gets a mirror of it instead, in which the folders that
// lead to the test and to those files are real, and everything else is a link into the project.

import (
	"errors"
	"os"
	"path/filepath"

	"github.com/omlvm/omlvm/bytecode"
)

// A mirror is a folder that stands for the top folder of a project, whose absolute path is original.
type mirror struct{ top, original string }

// workingFolder returns the folder to run a test in. Scratch is where a mirror may be made.
func (test builtTest) workingFolder(scratch string) (string, error) {
	if len(test.Supplies) == 0 {
		return test.Folder, nil
	}
	top, err := os.MkdirTemp(scratch, "project-")
	if err != nil {
		return "", err
	}
	m := mirror{top: top, original: test.Top}
	err = m.linkContents(".")
	for i, supply := range test.Supplies {
		if err == nil {
			err = m.add(filepath.FromSlash(supply.Path), supply.Original, test.supplied[i])
		}
	}
	if err != nil {
		return "", err
	}
	folder := filepath.FromSlash(test.FolderFromTop)
	if !filepath.IsLocal(folder) {
		return test.Folder, nil
	}
	return filepath.Join(top, folder), m.makeReal(folder)
}

// add puts a program at a path of the mirror or, if that is nil, a link to the file original.
func (m mirror) add(path, original string, program *bytecode.Program) error {
	err := m.makeReal(filepath.Dir(path))
	if err != nil {
		return err
	}
	path = filepath.Join(m.top, path)
	_ = os.Remove(path) // a link that leads nowhere may be in its place
	if program != nil {
		return writeExecutable(path, program)
	}
	original, err = filepath.Abs(original)
	if err != nil {
		return err
	}
	return os.Symlink(original, path)
}

// makeReal replaces the link to a folder, and those to the folders above it, by folders of links.
func (m mirror) makeReal(folder string) error {
	if folder == "." {
		return nil
	}
	err := m.makeReal(filepath.Dir(folder))
	if err != nil {
		return err
	}
	path := filepath.Join(m.top, folder)
	info, err := os.Lstat(path)
	if err == nil && info.IsDir() {
		return nil
	}
	_ = os.Remove(path) // there is no link if only a subdir stanza makes the folder
	return errors.Join(os.Mkdir(path, 0o700), m.linkContents(folder))
}

func (m mirror) linkContents(folder string) error {
	entries, _ := os.ReadDir(filepath.Join(m.original, folder)) // what cannot be read has nothing to link
	for _, entry := range entries {
		name := filepath.Join(folder, entry.Name())
		err := os.Symlink(filepath.Join(m.original, name), filepath.Join(m.top, name))
		if err != nil {
			return err
		}
	}
	return nil
}
