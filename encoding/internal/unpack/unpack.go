// Package unpack undoes gzip and bzip2, within limits.
package unpack

import (
	"bufio"
	"bytes"
	"compress/bzip2"
	"errors"
	"fmt"
	"io"

	"github.com/sideflow/sideflow/encoding/internal/textio"
)

// Past the first freeBytes, a file may unpack to maxRatio times its size. Models
// shrink some 5 to 30 times; a file made to exhaust its reader, 1,000 or more.
const (
	freeBytes = 32 << 20
	maxRatio  = 250
)

// NewReader returns r's content, unpacked if it starts as gzip or bzip2 does.
func NewReader(r io.Reader) io.Reader { return &reader{packed: counter{source: r}} }

type reader struct {
	packed   counter
	content  io.Reader // nil until the first Read
	isPacked bool
	unpacked int64
	err      error
}

type counter struct {
	source io.Reader
	bytes  int64
}

func (c *counter) Read(p []byte) (int, error) {
	n, err := c.source.Read(p)
	c.bytes += int64(n)
	return n, err
}

func (r *reader) Read(p []byte) (n int, err error) {
	if r.content == nil && r.err == nil {
		r.err = r.explain(r.open())
	}
	if r.err != nil {
		return 0, r.err
	}
	n, err = r.content.Read(p)
	r.unpacked += int64(n)
	switch {
	case r.isPacked && r.unpacked > textio.MaxUnpacked:
		r.err = fmt.Errorf("the file unpacks to more than the limit of %d GiB", textio.MaxUnpacked>>30)
	case r.unpacked > freeBytes+maxRatio*r.packed.bytes:
		r.err = fmt.Errorf("the file unpacks to more than the limit of %d times its size", maxRatio)
	default:
		r.err = r.explain(err)
	}
	return n, r.err
}

func (r *reader) open() error {
	source := bufio.NewReader(&r.packed)
	magic, err := source.Peek(4)
	if err != nil && !errors.Is(err, io.EOF) {
		return err
	}
	switch {
	case bytes.HasPrefix(magic, []byte("\x1f\x8b")):
		r.isPacked = true
		r.content, err = newGzipMembers(source)
		return err
	case len(magic) == 4 && string(magic[:3]) == "BZh" && magic[3]-'1' < 9:
		r.isPacked = true
		r.content = bzip2Streams{bzip2.NewReader(source), source}
	default:
		r.content = source
	}
	return nil
}

func (r *reader) explain(err error) error {
	switch {
	case err == nil || errors.Is(err, io.EOF) || !r.isPacked:
		return err
	case errors.Is(err, io.ErrUnexpectedEOF):
		return errors.New("the packed file is cut off")
	}
	return fmt.Errorf("cannot unpack the file: %w", err)
}
