package main

import (
	"compress/gzip"
	"context"
	"errors"
	"fmt"
	"io"
	"math/rand/v2"
	"os"
	"path/filepath"
)

// outputFile is a file that appears whole or not at all. Text goes to a
// temporary file beside it, which then takes its name.
type outputFile struct {
	path      string // as the user gave it
	target    string // with links followed
	temporary *os.File
	packer    *gzip.Writer // if the name ends in .gz
	used      bool
	inPlace   bool // a pipe or a device, which must not be replaced
}

// outputs is the files that one command writes.
type outputs []*outputFile

// create begins a file. Called before the work, it finds a bad path early.
func (o *outputs) create(path string) (*outputFile, error) {
	f := &outputFile{path: path, target: path}
	if target, err := filepath.EvalSymlinks(path); err == nil {
		f.target = target
	}
	if err := f.open(); err != nil {
		return nil, fileError(path, err)
	}
	if hasExtension(path, ".gz") {
		f.packer = gzip.NewWriter(f.temporary)
	}
	*o = append(*o, f)
	return f, nil
}

func (f *outputFile) open() (err error) {
	old, statErr := os.Stat(f.target)
	switch {
	case statErr == nil && old.IsDir():
		return errors.New("is a directory")
	case statErr == nil && !old.Mode().IsRegular():
		f.inPlace = true
		f.temporary, err = os.OpenFile(f.target, os.O_WRONLY, 0)
		return err
	}
	// os.CreateTemp would ignore the umask, and leave the file private.
	name := filepath.Join(filepath.Dir(f.target), fmt.Sprintf(".sideflow-%x.tmp", rand.Uint64()))
	if f.temporary, err = os.OpenFile(name, os.O_WRONLY|os.O_CREATE|os.O_EXCL, 0o666); err == nil && statErr == nil {
		_ = f.temporary.Chmod(old.Mode().Perm()) // not every file system has modes
	}
	return err
}

func (f *outputFile) Write(p []byte) (n int, err error) {
	var w io.Writer = f.temporary
	if f.packer != nil {
		w = f.packer
	}
	f.used = true
	return w.Write(p)
}

func (f *outputFile) close() error {
	if f.packer != nil {
		if err := f.packer.Close(); err != nil {
			return err
		}
	}
	return f.temporary.Close()
}

// commit runs write, and then puts in place each file that it wrote to. If write
// fails or ctx ends, no file changes.
func (o outputs) commit(ctx context.Context, write func() error) error {
	if _, err := await(ctx, func() (struct{}, error) { return struct{}{}, write() }); err != nil {
		return err
	}
	for _, f := range o {
		if err := f.close(); err != nil {
			return fileError(f.path, err)
		}
	}
	for _, f := range o {
		if f.used && !f.inPlace {
			if err := os.Rename(f.temporary.Name(), f.target); err != nil {
				return fileError(f.path, err)
			}
		}
	}
	return nil
}

// discard removes whatever commit has not put in place.
func (o *outputs) discard() {
	for _, f := range *o {
		_ = f.temporary.Close()
		if !f.inPlace {
			_ = os.Remove(f.temporary.Name())
		}
	}
}

// refuseToReplace keeps a slip of the hand from destroying one of the inputs.
func refuseToReplace(output string, inputs ...string) error {
	written, err := os.Stat(output)
	if err != nil {
		return nil
	}
	for _, input := range inputs {
		if read, err := os.Stat(input); err == nil && os.SameFile(read, written) {
			return usagef("writing %s would replace the input %s", output, input)
		}
	}
	return nil
}
