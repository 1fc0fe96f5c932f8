package runner

import (
	"bytes"
	"compress/bzip2"
	"compress/gzip"
	"context"
	"encoding/json"
	"errors"
	"fmt"
	"io"
	"os"
	"os/exec"
	"path/filepath"

	"github.com/sideflow/sideflow/bench/internal/family"
	"github.com/sideflow/sideflow/encoding"
	"github.com/sideflow/sideflow/network"
)

// Generate writes a model of the named family into folder.
func Generate(ctx context.Context, name string, scale float64, seed uint64, folder string) (Input, error) {
	return job{Task: taskGenerate, Family: name, Scale: scale, Seed: seed, Folder: folder}.prepare(ctx)
}

// Import writes a copy of a model file into folder, in a form that the peers read.
func Import(ctx context.Context, path, folder string) (Input, error) {
	return job{Task: taskImport, Path: path, Folder: folder}.prepare(ctx)
}

func (j job) prepare(ctx context.Context) (Input, error) {
	words := j.command()
	cmd := exec.CommandContext(ctx, words[0], words[1:]...)
	var complaint bytes.Buffer
	cmd.Stderr = &complaint
	output, err := cmd.Output()
	if err != nil {
		return Input{}, fmt.Errorf("%s (%w)", bytes.TrimSpace(complaint.Bytes()), err)
	}
	var in Input
	err = json.Unmarshal(output, &in)
	return in, err
}

func (j job) generate() (Input, error) {
	f, err := family.Find(j.Family)
	if err != nil {
		return Input{}, err
	}
	instance, err := f.Generate(context.Background(), j.Scale, j.Seed)
	if err != nil {
		return Input{}, err
	}
	return j.save(instance.Model, f.Format, func(w io.Writer) error {
		return encoding.Write(w, instance.Model, f.Format, encoding.WriteOptions{})
	})
}

// importFile only unpacks DIMACS and MPS, so that the peers check sideflow's readers too.
func (j job) importFile() (Input, error) {
	model, err := encoding.ReadFile(j.Path, encoding.Options{Relax: true})
	if err != nil {
		return Input{}, err
	}
	format, _ := encoding.FormatOf(j.Path)
	if model.Maximizes() {
		return Input{}, fmt.Errorf("%s maximises, which the peers do not all read from MPS: negate its costs", j.Path)
	}
	if format == encoding.MinCostFlow || format == encoding.MPS {
		return j.save(model, format, func(w io.Writer) error { return unpack(w, j.Path) })
	}
	return j.save(model, encoding.MPS, func(w io.Writer) error {
		return encoding.Write(w, model, encoding.MPS, encoding.WriteOptions{})
	})
}

func (j job) save(model *network.Model, format encoding.Format, write func(io.Writer) error) (Input, error) {
	in := Input{filepath.Join(j.Folder, "model."+string(format)), format, model.Rows(), model.Columns()}
	file, err := os.Create(in.Path)
	if err != nil {
		return Input{}, err
	}
	return in, errors.Join(write(file), file.Close())
}

func unpack(w io.Writer, path string) error {
	file, err := os.Open(path)
	if err != nil {
		return err
	}
	defer func() { _ = file.Close() }()
	var plain io.Reader = file
	switch filepath.Ext(path) {
	case ".bz2":
		plain = bzip2.NewReader(file)
	case ".gz":
		plain, err = gzip.NewReader(file)
		if err != nil {
			return err
		}
	}
	_, err = io.Copy(w, plain)
	return err
}
