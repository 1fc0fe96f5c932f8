package encoding

import (
	"bufio"
	"cmp"
	"errors"
	"io"
	"os"

	"github.com/sideflow/sideflow/encoding/dimacs"
	"github.com/sideflow/sideflow/encoding/internal/unpack"
	"github.com/sideflow/sideflow/encoding/lpfile"
	"github.com/sideflow/sideflow/encoding/mps"
	"github.com/sideflow/sideflow/encoding/nl"
	"github.com/sideflow/sideflow/encoding/table"
	"github.com/sideflow/sideflow/internal/lp"
	"github.com/sideflow/sideflow/network"
)

// Options adjusts reading. The zero value works.
type Options struct {
	// Name names the input in messages, and its extension hints at the format.
	// By default it comes from the reader's Name method, if there is one.
	Name string
	// Relax reads integer variables as continuous.
	Relax bool
	// Maximize makes the model maximise, whatever the file says.
	Maximize bool
	// Nodes and Limits, if not nil, are the companions of an arc table. They too
	// may be packed, and are named by a Name method.
	Nodes, Limits io.Reader
	// Decimal is the decimal mark of tables, '.' or ','. Zero leaves it to the numbers.
	Decimal rune
	// Columns says which heading of a table plays a role, as table.Options.Columns does.
	Columns map[string]string
	// Used, if not nil, is told which heading of which table played each role.
	Used func(table, role, heading string)
	// Warn, if not nil, is told of anything that is dropped or looks mistaken.
	Warn func(string)
}

// ReadFile is Read for the file at path.
func ReadFile(path string, opts Options) (*network.Model, error) {
	file, err := os.Open(path)
	if err != nil {
		return nil, locate(path, err)
	}
	defer func() { _ = file.Close() }()
	return Read(file, opts)
}

// Read reads a model. It unpacks gzip and bzip2, and tells the format from the
// content. If r is a file, or has its path as a Name method, an .nl model takes
// its names from the .row and .col files beside it. Any error is an *Error.
// A long MPS or DIMACS file is read on up to GOMAXPROCS threads.
func Read(r io.Reader, opts Options) (*network.Model, error) {
	opts.Name = cmp.Or(opts.Name, nameOf(r))
	m, err := read(r, opts)
	if err != nil {
		return nil, locate(opts.Name, err)
	}
	if opts.Maximize {
		p := *(*lp.Sealed)(m).Open()
		p.Maximize = true
		m = (*network.Model)(lp.Seal(&p))
	}
	return m, nil
}

func read(r io.Reader, opts Options) (*network.Model, error) {
	text := bufio.NewReaderSize(unpack.NewReader(r), detectBytes)
	head, err := text.Peek(detectBytes)
	if err != nil && !errors.Is(err, io.EOF) {
		return nil, err
	}
	format, err := detect(head, opts.Name)
	if err != nil {
		return nil, err
	}
	if format == CSV || format == TSV {
		return table.Read(namedReader{text, opts.Name}, table.Options{
			Nodes: companion(opts.Nodes), Limits: companion(opts.Limits),
			Decimal: opts.Decimal, Columns: opts.Columns, Relax: opts.Relax, Maximize: opts.Maximize,
			Used: opts.Used, Warn: opts.Warn,
		})
	}
	if opts.Nodes != nil || opts.Limits != nil {
		return nil, errors.New("node and limit tables go with an arc table, and this is not one")
	}
	warn := func(message string) {
		if opts.Warn != nil {
			opts.Warn(inFile(opts.Name, message))
		}
	}
	var m *network.Model
	switch format {
	case MPS:
		m, err = mps.Read(text, mps.Options{Relax: opts.Relax, Warn: warn})
	case LP:
		m, err = lpfile.Read(text, lpfile.Options{Relax: opts.Relax, Warn: warn})
	case NL:
		m, err = readNL(text, nameOf(r), nl.Options{Relax: opts.Relax, Warn: warn})
	default:
		m, err = dimacs.Read(text, dimacs.Options{Warn: warn})
	}
	if err != nil {
		return nil, err
	}
	// A reader may stop at its end mark, but a packed file's checksum comes last.
	_, err = io.Copy(io.Discard, text)
	return m, err
}

func companion(r io.Reader) io.Reader {
	if r == nil {
		return nil
	}
	return namedReader{unpack.NewReader(r), nameOf(r)}
}
