package main

import (
	"compress/gzip"
	"context"
	"io"

	"github.com/sideflow/sideflow/encoding/mps"
	"github.com/sideflow/sideflow/network"
)

func readBasis(ctx context.Context, path string, model *network.Model) (*network.Basis, error) {
	return await(ctx, func() (*network.Basis, error) {
		file, err := openInput(path)
		if err != nil {
			return nil, err
		}
		defer func() { _ = file.Close() }()
		var text io.Reader = file
		if hasExtension(path, ".gz") {
			text, err = gzip.NewReader(file)
			if err != nil {
				return nil, fileError(path, err)
			}
		}
		basis, err := mps.ReadBasis(text, model, mps.Options{Warn: func(message string) { warn(file.name + ": " + message) }})
		return basis, fileError(file.name, err)
	})
}

func writeBasis(w io.Writer, a *answer) error {
	if a.solution.Basis == nil {
		warn("the solve ended without a basis, so none is written")
		return nil
	}
	return mps.WriteBasis(w, a.model, a.solution.Basis, mps.Options{})
}
