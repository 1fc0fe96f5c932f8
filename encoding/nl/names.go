package nl

import (
	"bytes"
	"errors"
	"fmt"
	"io"

	"github.com/sideflow/sideflow/encoding/internal/textio"
	"github.com/sideflow/sideflow/internal/lp"
)

// readNames comes before the segments, so that their messages can use the names.
// The files may be left over from another model, so a fault in them is only a warning.
func (r *reader) readNames(opts Options) {
	h := r.header
	p := &r.problem
	rows, err := readNameList(opts.RowNames, h.rows, h.logicalRows+h.objectives)
	if err != nil {
		r.warner.Oncef(0, "the names in the .row file are not used: %v", err)
	}
	columns, err := readNameList(opts.ColumnNames, h.columns, h.definedVariables)
	if err != nil {
		r.warner.Oncef(0, "the names in the .col file are not used: %v", err)
	}
	p.ObjectiveName = string(rows.Given(h.rows + h.logicalRows))
	p.RowNames = firstNames(rows, h.rows, "r")
	p.ColNames = firstNames(columns, h.columns, "x")
}

// readNameList reads a name from each line: size of them, and up to extra more.
func readNameList(file io.Reader, size, extra int) (lp.Names, error) {
	if file == nil {
		return lp.Names{}, nil
	}
	var names lp.Names
	lines := textio.NewLines(file)
	for line, ok := lines.Next(); ok; line, ok = lines.Next() {
		name := bytes.TrimSpace(line)
		if len(name) == 0 {
			continue
		}
		if len(names.End)-extra == size {
			return lp.Names{}, errors.New("there are more than the model needs")
		}
		if err := textio.CheckRoom(&names, name); err != nil {
			return lp.Names{}, err
		}
		names.Append(name)
	}
	if err := lines.Err(); err != nil {
		return lp.Names{}, err
	}
	if len(names.End) < size {
		return lp.Names{}, fmt.Errorf("there are %d, and the model needs %d", len(names.End), size)
	}
	if i, found := textio.NewIndex(&names).FirstRepeat(); found && i < size {
		return lp.Names{}, fmt.Errorf("%s comes twice", quotedName(&names, i))
	}
	return names, nil
}

func firstNames(names lp.Names, size int, prefix string) lp.Names {
	if size == 0 || len(names.End) == 0 {
		return lp.Names{Prefix: prefix}
	}
	return lp.Names{Prefix: prefix, Text: names.Text[:names.End[size-1]], End: names.End[:size]}
}

func quotedName(names *lp.Names, i int) string { return textio.Quote([]byte(names.Get(i))) }
