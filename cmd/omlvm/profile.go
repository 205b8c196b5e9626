package main

import (
	"bytes"
	"errors"
	"flag"
	"fmt"
	"os"
	"path/filepath"
	"slices"

	"github.com/omlvm/omlvm/internal/safefile"
	"github.com/omlvm/omlvm/vm"
)

// A profileFile is where a flag of run asks for a profile to go.
type profileFile struct {
	kind vm.Profile
	name string
	path string // absolute, since the program may change directory
}

type profileFiles []*profileFile

func (files *profileFiles) define(flags *flag.FlagSet) {
	add := func(kind vm.Profile, name, contents string) {
		file := &profileFile{kind: kind}
		flags.StringVar(&file.name, name, "", "write a pprof profile of "+contents+" to `FILE`")
		*files = append(*files, file)
	}
	add(vm.CPUProfile, "cpuprofile", "processor time")
	add(vm.MemoryProfile, "memprofile", "allocations")
	add(vm.SendProfile, "sendprofile", "method sends")
}

func (files *profileFiles) areAskedFor() bool {
	return slices.ContainsFunc(*files, func(file *profileFile) bool { return file.name != "" })
}

// check makes sure, before the run, that each profile asked for can be written.
func (files *profileFiles) check(inputs []string) (kinds vm.Profile, err error) {
	*files = slices.DeleteFunc(*files, func(file *profileFile) bool { return file.name == "" })
	for i, file := range *files {
		file.path, err = filepath.Abs(file.name)
		if slices.ContainsFunc((*files)[:i], func(other *profileFile) bool { return other.path == file.path }) {
			err = errors.New("it is named for two profiles")
		}
		if err == nil {
			err = checkOutput(file.path, inputs)
		}
		if err == nil {
			err = checkWritable(file.path)
		}
		if err != nil {
			return 0, file.failure(err)
		}
		kinds |= file.kind
	}
	return kinds, nil
}

// checkWritable leaves no trace, so a run that is killed leaves no empty profile.
func checkWritable(path string) error {
	switch info, err := os.Stat(path); {
	case err == nil && info.IsDir():
		return errors.New("it is a folder")
	case err == nil && !info.Mode().IsRegular():
		return nil
	case err != nil && !errors.Is(err, os.ErrNotExist):
		return err
	}
	trial, err := os.CreateTemp(filepath.Dir(path), ".omlvm-*")
	if err != nil {
		return err
	}
	return errors.Join(trial.Close(), os.Remove(trial.Name()))
}

func (files profileFiles) write(m *vm.Machine) (failures error) {
	for _, file := range files {
		var data bytes.Buffer
		err := m.WriteProfile(&data, file.kind)
		if err == nil {
			err = safefile.Write(file.path, data.Bytes())
		}
		if err != nil {
			failures = errors.Join(failures, file.failure(err))
		}
	}
	return failures
}

func (file *profileFile) failure(err error) error {
	return fmt.Errorf("cannot write the profile %s: %w", file.name, cause(err))
}
