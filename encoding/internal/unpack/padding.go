package unpack

import (
	"bufio"
	"compress/bzip2"
	"compress/gzip"
	"errors"
	"io"
)

// Tapes, tar and some downloads fill a file's last block with zeros, which the
// standard readers take for a broken further member.

// skipZeros passes any zero bytes, and returns io.EOF if nothing follows them.
func skipZeros(source *bufio.Reader) error {
	for {
		c, err := source.ReadByte()
		if err != nil {
			return err
		}
		if c != 0 {
			return source.UnreadByte()
		}
	}
}

// gzipMembers reads one member after another, with any zeros after each.
type gzipMembers struct {
	member *gzip.Reader
	source *bufio.Reader
}

func newGzipMembers(source *bufio.Reader) (io.Reader, error) {
	member, err := gzip.NewReader(source)
	return gzipMembers{member, source}, err
}

func (g gzipMembers) Read(p []byte) (int, error) {
	for {
		g.member.Multistream(false)
		n, err := g.member.Read(p)
		if !errors.Is(err, io.EOF) {
			return n, err
		}
		err = skipZeros(g.source)
		if err == nil {
			err = g.member.Reset(g.source)
		}
		if n > 0 || err != nil {
			return n, err
		}
	}
}

// bzip2Streams ends where only zeros follow a whole stream.
type bzip2Streams struct {
	streams io.Reader
	source  *bufio.Reader
}

// errAfterStream is all that package bzip2 shows of the end of a stream.
const errAfterStream = bzip2.StructuralError("bad magic value in continuation file")

func (b bzip2Streams) Read(p []byte) (int, error) {
	n, err := b.streams.Read(p)
	if errors.Is(err, errAfterStream) && errors.Is(skipZeros(b.source), io.EOF) {
		return n, io.EOF
	}
	return n, err
}
