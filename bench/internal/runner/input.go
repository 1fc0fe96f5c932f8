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

// Input is a model that minimises, in a plain DIMACS or MPS file.
type Input struct {
	Path          string
	Format        encoding.Format
	Rows, Columns int
	Traits        Traits
	// Negated says that the model was given as a maximisation.
	Negated bool
	// Whole says that the file's integer variables are to be whole. Otherwise any are relaxed.
	Whole bool
}

// Generate writes a model of the named family into folder.
func Generate(ctx context.Context, name string, scale float64, seed uint64, folder string) (Input, error) {
	return job{Task: taskGenerate, Family: name, Scale: scale, Seed: seed, Folder: folder}.prepare(ctx)
}

// Import writes a copy of a model file into folder, in a form that the peers read.
func Import(ctx context.Context, path, folder string, relax bool) (Input, error) {
	return job{Task: taskImport, Path: path, Folder: folder, Relax: relax}.prepare(ctx)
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
// It rewrites a file on which readers differ: one that maximises, or draws a warning.
func (j job) importFile() (Input, error) {
	doubtful := false
	model, err := encoding.ReadFile(j.Path, encoding.Options{Relax: j.Relax, Warn: func(string) { doubtful = true }})
	if err != nil {
		return Input{}, err
	}
	maximizes := model.Maximizes()
	format, _ := encoding.FormatOf(j.Path)
	if !maximizes && (format == encoding.MinCostFlow || format == encoding.MPS && !doubtful) {
		return j.save(model, format, func(w io.Writer) error { return unpack(w, j.Path) })
	}
	if maximizes {
		model, err = negated(model)
		if err != nil {
			return Input{}, err
		}
	}
	in, err := j.save(model, encoding.MPS, func(w io.Writer) error {
		return encoding.Write(w, model, encoding.MPS, encoding.WriteOptions{})
	})
	in.Negated = maximizes
	return in, err
}

// negated returns the minimisation whose optimum is minus that of m, a maximisation.
func negated(m *network.Model) (*network.Model, error) {
	var b network.Builder
	for r := range network.Row(m.Rows()) {
		b.AddNode("", m.Range(r))
	}
	for c := range network.Column(m.Columns()) {
		bounds := m.Bounds(c)
		options := []network.Option{network.Bounds(bounds.Lower, bounds.Upper)}
		if m.IsWhole(c) {
			options = append(options, network.Whole())
		}
		b.AddColumn(-m.Cost(c), m.Entries(c), options...)
	}
	b.AddConstant(-m.Constant())
	return b.Build()
}

func (j job) save(model *network.Model, format encoding.Format, write func(io.Writer) error) (Input, error) {
	in := Input{
		Path: filepath.Join(j.Folder, "model."+string(format)), Format: format,
		Rows: model.Rows(), Columns: model.Columns(), Traits: traitsOf(model), Whole: model.WholeColumns() > 0,
	}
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
