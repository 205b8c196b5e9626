package adapter

import (
	"fmt"
	"os"
	"path/filepath"
	"strings"
)

// surroundings are the folder and the environment of the process, which the compiler
// and the program share with the adapter.
type surroundings struct {
	folder    string
	variables []string // of the form name=value
}

func presentSurroundings() surroundings {
	folder, _ := os.Getwd() // without it, paths stay relative
	return surroundings{folder: folder, variables: os.Environ()}
}

// enter gives the process these surroundings.
func (s surroundings) enter() error {
	os.Clearenv()
	for _, variable := range s.variables {
		name, value, _ := strings.Cut(variable, "=")
		_ = os.Setenv(name, value) // only an entry without a name is refused
	}
	if s.folder == "" {
		return nil
	}
	return os.Chdir(s.folder)
}

// enterWith is enter, with the changes that a launch request asks for.
func (s surroundings) enterWith(cwd string, env map[string]*string) error {
	if err := s.enter(); err != nil {
		return err
	}
	if cwd != "" {
		if err := changeFolder(cwd); err != nil {
			return fmt.Errorf(`cannot run in "cwd": %w`, err)
		}
	}
	for name, value := range env {
		if err := setVariable(name, value); err != nil {
			return fmt.Errorf(`cannot set %q of "env": %w`, name, err)
		}
	}
	return nil
}

// changeFolder also sets PWD, as a shell does. Paths then keep the symbolic links by
// which the editor knows them.
func changeFolder(path string) error {
	folder, err := filepath.Abs(path)
	if err == nil {
		err = os.Chdir(folder)
	}
	if err != nil {
		return err
	}
	return os.Setenv("PWD", folder)
}

func setVariable(name string, value *string) error {
	if value == nil {
		return os.Unsetenv(name)
	}
	return os.Setenv(name, *value)
}
