package textio

import (
	"bufio"
	"bytes"
	"errors"
	"io"

	"golang.org/x/text/encoding/unicode"
)

// blockSize is how much is read at a time; it stays in the processor's cache.
const blockSize = 64 << 10

var (
	errBinary   = errors.New("binary data where text was expected")
	errLongLine = errors.New("the line is longer than the limit of 256 MiB")
)

// Lines splits text into lines, without allocating for each. It takes LF, CRLF
// and lone CR as line ends, drops a UTF-8 mark, and decodes UTF-16.
type Lines struct {
	source  io.Reader
	buffer  []byte // text whose line ends are all LF
	start   int    // where the next line begins in buffer
	number  int
	afterCR bool  // the last byte read was a CR
	stop    error // why there is no more to read
	err     error // set once the lines before a fault are used up

	unended int // see Unended
}

// NewLines returns the lines of r.
func NewLines(r io.Reader) *Lines {
	return &Lines{source: r}
}

// Next returns the next line without its end, valid until the next call. It
// returns false at the end of the input or at a fault, which Err tells apart.
func (l *Lines) Next() ([]byte, bool) {
	for searched := 0; ; {
		rest := l.buffer[l.start:]
		if n := bytes.IndexByte(rest[searched:], '\n'); n >= 0 {
			l.start += searched + n + 1
			l.number++
			return rest[:searched+n], true
		}
		if l.stop != nil {
			return l.last(rest)
		}
		searched = len(rest)
		l.fill()
	}
}

// Err returns the fault that ended the lines early, if any.
func (l *Lines) Err() error { return l.err }

// Number returns the number of the last line returned, counted from 1.
func (l *Lines) Number() int { return l.number }

// Unended returns the number of the final line, if that has been read and has
// no line end. Otherwise it returns 0.
func (l *Lines) Unended() int { return l.unended }

// Errorf returns an *Error at the last line returned.
func (l *Lines) Errorf(format string, args ...any) error {
	return Errorf(l.number, format, args...)
}

// last handles the text after the final line end. After a fault that text is
// only part of a line, and is withheld.
func (l *Lines) last(rest []byte) ([]byte, bool) {
	l.start = len(l.buffer)
	if !errors.Is(l.stop, io.EOF) {
		l.err = &Error{Line: l.number + 1, Cause: l.stop.Error()}
		return nil, false
	}
	rest = bytes.TrimSuffix(rest, []byte{0x1a}) // the end-of-file mark of DOS
	if len(rest) == 0 {
		return nil, false
	}
	l.unended = l.number + 1
	l.number++
	return rest, true
}

// fill reads one more block behind the unfinished line.
func (l *Lines) fill() {
	if l.buffer == nil {
		l.source, l.stop = decode(l.source)
		l.buffer = make([]byte, 0, 2*blockSize)
	}
	if l.start > 0 {
		l.buffer = l.buffer[:copy(l.buffer, l.buffer[l.start:])]
		l.start = 0
	}
	held := len(l.buffer)
	if held > MaxLine {
		l.stop = errLongLine
	}
	if l.stop != nil {
		return
	}
	if held+blockSize > cap(l.buffer) {
		l.buffer = append(make([]byte, 0, min(2*cap(l.buffer), MaxLine)+2*blockSize), l.buffer...)
	}
	block := l.buffer[held : held+blockSize]
	n, err := readSome(l.source, block)
	if nul := bytes.IndexByte(block[:n], 0); nul >= 0 {
		n = nul
		err = errBinary
	}
	l.buffer = l.buffer[:held+l.unifyEnds(block[:n])]
	l.stop = err
}

// readSome reads until it has a byte or an error.
func readSome(r io.Reader, block []byte) (int, error) {
	for range 100 {
		if n, err := r.Read(block); n > 0 || err != nil {
			return n, err
		}
	}
	return 0, io.ErrNoProgress
}

// unifyEnds turns CRLF and CR into LF in place, and returns the new length.
func (l *Lines) unifyEnds(block []byte) int {
	if !l.afterCR && bytes.IndexByte(block, '\r') < 0 {
		return len(block)
	}
	n := 0
	for _, c := range block {
		skip := c == '\n' && l.afterCR
		l.afterCR = c == '\r'
		if l.afterCR {
			c = '\n'
		}
		if !skip {
			block[n] = c
			n++
		}
	}
	return n
}

// decode returns r's text as UTF-8 without a mark. UTF-16 is known by its
// mark, or by the zero bytes of two leading ASCII characters.
func decode(r io.Reader) (io.Reader, error) {
	buffered := bufio.NewReaderSize(r, 16)
	head, err := buffered.Peek(4)
	if err != nil && err != io.EOF {
		return nil, err
	}
	zeros := func(a, b, c, d bool) bool {
		return len(head) == 4 && (head[0] == 0) == a && (head[1] == 0) == b && (head[2] == 0) == c && (head[3] == 0) == d
	}
	switch {
	case bytes.HasPrefix(head, []byte("\xef\xbb\xbf")):
		_, err = buffered.Discard(3)
		return buffered, err
	case bytes.HasPrefix(head, []byte("\xff\xfe")), zeros(false, true, false, true):
		return unicode.UTF16(unicode.LittleEndian, unicode.UseBOM).NewDecoder().Reader(buffered), nil
	case bytes.HasPrefix(head, []byte("\xfe\xff")), zeros(true, false, true, false):
		return unicode.UTF16(unicode.BigEndian, unicode.UseBOM).NewDecoder().Reader(buffered), nil
	}
	return buffered, nil
}
