package main

import (
	"bufio"
	"errors"
	"io"
	"os"

	"github.com/sideflow/sideflow/cmd/sideflow/internal/workbook"
	"github.com/sideflow/sideflow/encoding"
	"github.com/sideflow/sideflow/encoding/table"
	"github.com/sideflow/sideflow/internal/lp"
	"github.com/sideflow/sideflow/network"
)

// source is the files of one model.
type source struct {
	path, nodes, limits string
	opts                encoding.Options
	meter               *readMeter
}

// reading is a model, and how its tables were understood.
type reading struct {
	model *network.Model
	roles []columnRole
}

// columnRole says which column of a table played a role.
type columnRole struct{ table, role, heading string }

// openedFile is a file whose start can be looked at.
type openedFile struct {
	*bufio.Reader
	name string
}

func (f openedFile) Name() string { return f.name }

func (f openedFile) isWorkbook() bool {
	head, _ := f.Peek(4) // reading meets the same error
	return workbook.Starts(head)
}

func (s *source) read() (reading, error) {
	if !s.isNamedAsTable() {
		return s.open(s.readAny)
	}
	// The table reader alone tells the columns' roles. If it finds no table, the
	// file may still be packed, or of another format.
	var warnings []string
	direct := *s
	direct.opts.Warn = func(message string) { warnings = append(warnings, message) }
	found, err := direct.open(direct.readTable)
	if err != nil && found.roles == nil {
		return s.open(s.readAny)
	}
	for _, message := range warnings {
		s.opts.Warn(message)
	}
	return found, err
}

// isNamedAsTable reports whether the model's name is a table's, and all its files
// can be read twice.
func (s *source) isNamedAsTable() bool {
	for _, path := range []string{s.path, s.nodes, s.limits} {
		if info, err := os.Stat(path); path != "" && (path == standardStream || err != nil || !info.Mode().IsRegular()) {
			return false
		}
	}
	format, _ := encoding.FormatOf(s.path)
	return isTable(format)
}

// open opens the files for read, with the companions in its options.
func (s *source) open(read func(openedFile, encoding.Options) (reading, error)) (reading, error) {
	var files [3]openedFile
	for n, path := range []string{s.path, s.nodes, s.limits} {
		if n > 0 && path == "" {
			continue
		}
		file, err := openInput(path)
		if err != nil {
			return reading{}, err
		}
		defer func() { _ = file.Close() }()
		files[n] = openedFile{bufio.NewReader(meteredFile{file, s.meter}), file.name}
	}
	opts := s.opts
	var err error
	if opts.Nodes, err = companion(files[1]); err != nil {
		return reading{}, err
	}
	if opts.Limits, err = companion(files[2]); err != nil {
		return reading{}, err
	}
	return read(files[0], opts)
}

// companion returns a node or limit table, which may be a workbook's only sheet.
func companion(file openedFile) (io.Reader, error) {
	switch {
	case file.Reader == nil:
		return nil, nil
	case !file.isWorkbook():
		return file, nil
	}
	sheets, err := workbook.Sheets(file, file.name)
	if err == nil && len(sheets) > 1 {
		err = errors.New("a workbook for --nodes or --limits has one sheet; the model's own workbook may hold all the tables")
	}
	if err != nil {
		return nil, fileError(file.name, err)
	}
	return sheets[0], nil
}

func (s *source) readAny(file openedFile, opts encoding.Options) (reading, error) {
	if !file.isWorkbook() {
		model, err := encoding.Read(file, opts)
		return reading{model: model}, err
	}
	sheets, err := workbook.Sheets(file, file.name)
	if err != nil {
		return reading{}, fileError(file.name, err)
	}
	return readTables(opts, func(opts table.Options) (*network.Model, error) { return table.ReadSheets(sheets, opts) })
}

func (s *source) readTable(file openedFile, opts encoding.Options) (reading, error) {
	return readTables(opts, func(opts table.Options) (*network.Model, error) { return table.Read(file, opts) })
}

func readTables(opts encoding.Options, read func(table.Options) (*network.Model, error)) (found reading, err error) {
	found.model, err = read(table.Options{
		Nodes: opts.Nodes, Limits: opts.Limits, Decimal: opts.Decimal, Columns: opts.Columns, Relax: opts.Relax, Warn: opts.Warn,
		Used: func(table, role, heading string) { found.roles = append(found.roles, columnRole{table, role, heading}) },
	})
	if err == nil && opts.Maximize {
		p := *(*lp.Sealed)(found.model).Open()
		p.Maximize = true
		found.model = (*network.Model)(lp.Seal(&p))
	}
	return found, err
}
