package encoding

import (
	"errors"
	"fmt"
	"io"

	"github.com/sideflow/sideflow/encoding/dimacs"
	"github.com/sideflow/sideflow/encoding/lpfile"
	"github.com/sideflow/sideflow/encoding/mps"
	"github.com/sideflow/sideflow/encoding/table"
	"github.com/sideflow/sideflow/network"
)

// WriteOptions adjusts writing. The zero value works for all but tables.
type WriteOptions struct {
	// Nodes and Limits receive the companions of a CSV or TSV arc table. Limits
	// is used only if there are side rows.
	Nodes, Limits io.Writer
	// Warn, if not nil, is told of names that the format cannot hold.
	Warn func(string)
}

// Write writes m in the given format, with every number exact. It refuses a
// model that the format cannot hold.
func Write(w io.Writer, m *network.Model, format Format, opts WriteOptions) error {
	switch format {
	case MinCostFlow:
		return dimacs.Write(w, m, dimacs.Options{Kind: dimacs.Min, Warn: opts.Warn})
	case MaxFlow:
		return dimacs.Write(w, m, dimacs.Options{Kind: dimacs.Max, Warn: opts.Warn})
	case Assignment:
		return dimacs.Write(w, m, dimacs.Options{Kind: dimacs.Assignment, Warn: opts.Warn})
	case MPS:
		return mps.Write(w, m, mps.Options{Warn: opts.Warn})
	case LP:
		return lpfile.Write(w, m, lpfile.Options{Warn: opts.Warn})
	case CSV, TSV:
		return table.Write(w, m, table.WriteOptions{Nodes: opts.Nodes, Limits: opts.Limits, Tabs: format == TSV, Warn: opts.Warn})
	case NL:
		return errors.New("the .nl format is read, but not written")
	}
	return fmt.Errorf("unknown format %q", format)
}
