package main

import (
	"bufio"
	"errors"
	"io"

	"github.com/sideflow/sideflow/cmd/sideflow/internal/workbook"
	"github.com/sideflow/sideflow/encoding"
	"github.com/sideflow/sideflow/encoding/table"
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

// read opens the files, and reads the model with its companions.
func (s *source) read() (found reading, err error) {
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
	if opts.Nodes, err = companion(files[1]); err != nil {
		return reading{}, err
	}
	if opts.Limits, err = companion(files[2]); err != nil {
		return reading{}, err
	}
	opts.Used = func(table, role, heading string) { found.roles = append(found.roles, columnRole{table, role, heading}) }
	if files[0].isWorkbook() {
		found.model, err = readWorkbook(files[0], opts)
	} else {
		found.model, err = encoding.Read(files[0], opts)
	}
	return found, err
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

func readWorkbook(file openedFile, opts encoding.Options) (*network.Model, error) {
	sheets, err := workbook.Sheets(file, file.name)
	if err != nil {
		return nil, fileError(file.name, err)
	}
	return table.ReadSheets(sheets, table.Options{
		Nodes: opts.Nodes, Limits: opts.Limits, Decimal: opts.Decimal, Columns: opts.Columns,
		Maximize: opts.Maximize, Used: opts.Used, Warn: opts.Warn,
	})
}
