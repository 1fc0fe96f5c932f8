package encoding

import (
	"io"
	"os"
	"path/filepath"
	"strings"

	"github.com/sideflow/sideflow/encoding/nl"
	"github.com/sideflow/sideflow/network"
)

// readNL reads an .nl file, with the names in any .row and .col files beside path.
func readNL(text io.Reader, path string, opts nl.Options) (*network.Model, error) {
	if format, _ := FormatOf(path); format != NL {
		return nl.Read(text, opts)
	}
	stub := path
	for extension := ""; !strings.EqualFold(extension, ".nl"); { // past any .gz
		extension = filepath.Ext(stub)
		stub = strings.TrimSuffix(stub, extension)
	}
	for extension, names := range map[string]*io.Reader{".row": &opts.RowNames, ".col": &opts.ColumnNames} {
		if file, err := os.Open(stub + extension); err == nil {
			defer func() { _ = file.Close() }()
			*names = file
		}
	}
	return nl.Read(text, opts)
}
