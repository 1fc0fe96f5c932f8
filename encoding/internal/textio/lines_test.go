package textio

import (
	"encoding/binary"
	"io"
	"strings"
	"testing"
	"testing/iotest"
	"unicode/utf16"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"
)

func allLines(r io.Reader) ([]string, error) {
	var all []string
	lines := NewLines(r)
	for line, ok := lines.Next(); ok; line, ok = lines.Next() {
		all = append(all, string(line))
	}
	return all, lines.Err()
}

func inUTF16(text string, order binary.AppendByteOrder) string {
	var encoded []byte
	for _, unit := range utf16.Encode([]rune(text)) {
		encoded = order.AppendUint16(encoded, unit)
	}
	return string(encoded)
}

func TestLinesInEveryEncoding(t *testing.T) {
	want := []string{"ab", "", "Zürich 𝛑", strings.Repeat("x", 3*blockSize), "z"}
	for _, end := range []string{"\n", "\r\n", "\r"} {
		text := strings.Join(want, end)
		for _, file := range []string{
			text, text + end, text + end + "\x1a", "\ufeff" + text,
			inUTF16("\ufeff"+text, binary.LittleEndian), inUTF16("\ufeff"+text, binary.BigEndian),
			inUTF16(text, binary.LittleEndian), inUTF16(text, binary.BigEndian),
		} {
			for _, r := range []io.Reader{strings.NewReader(file), iotest.OneByteReader(strings.NewReader(file))} {
				got, err := allLines(r)
				require.NoError(t, err)
				require.Equal(t, want, got)
			}
		}
	}
}

func TestLinesWithholdABrokenLine(t *testing.T) {
	got, err := allLines(strings.NewReader("one\ntw\x00o\n"))
	assert.Equal(t, []string{"one"}, got)
	assert.EqualError(t, err, "line 2: binary data where text was expected")

	got, err = allLines(io.MultiReader(strings.NewReader("one\ntw"), iotest.ErrReader(io.ErrUnexpectedEOF)))
	assert.Equal(t, []string{"one"}, got)
	assert.EqualError(t, err, "line 2: unexpected EOF")
}

type endlessLine struct{}

func (endlessLine) Read(block []byte) (int, error) {
	for i := range block {
		block[i] = 'x'
	}
	return len(block), nil
}

func TestLinesRefuseAnEndlessLine(t *testing.T) {
	if testing.Short() {
		t.Skip("needs half a gigabyte")
	}
	_, err := allLines(endlessLine{})
	assert.ErrorContains(t, err, "line 1: the line is longer than the limit")
}
