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

// add lists a file to be written, and tries its folder, so that a bad path is
// found before the work and not after.
func (o *outputs) add(path string) error {
	f := &outputFile{path: path, target: path}
	if target, err := filepath.EvalSymlinks(path); err == nil {
		f.target = target
	}
	if old, err := os.Stat(f.target); err == nil {
		if old.IsDir() {
			return fileError(path, errors.New("is a directory"))
		}
		f.inPlace = !old.Mode().IsRegular()
	}
	if !f.inPlace {
		if err := f.open(); err != nil {
			return fileError(path, err)
		}
		f.discard()
	}
	*o = append(*o, f)
	return nil
}

func (f *outputFile) open() (err error) {
	// os.CreateTemp would ignore the umask, and leave the file private.
	name := filepath.Join(filepath.Dir(f.target), fmt.Sprintf(".sideflow-%x.tmp", rand.Uint64()))
	flags := os.O_CREATE | os.O_EXCL
	if f.inPlace {
		name = f.target
		flags = 0
	}
	if f.temporary, err = os.OpenFile(name, os.O_WRONLY|flags, 0o666); err != nil {
		return err
	}
	if old, err := os.Stat(f.target); err == nil && !f.inPlace {
		_ = f.temporary.Chmod(old.Mode().Perm()) // not every file system has modes
	}
	if hasExtension(f.path, ".gz") {
		f.packer = gzip.NewWriter(f.temporary)
	}
	return nil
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
	for _, f := range o {
		if err := f.open(); err != nil {
			return fileError(f.path, err)
		}
		defer f.discard()
	}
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

// discard removes the temporary file, unless it has been put in place.
func (f *outputFile) discard() {
	_ = f.temporary.Close()
	if !f.inPlace {
		_ = os.Remove(f.temporary.Name())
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
