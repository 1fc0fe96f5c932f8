package encoding_test

import (
	"bytes"
	"compress/gzip"
	"encoding/base64"
	"io"
	"io/fs"
	"path/filepath"
	"strings"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"
	"golang.org/x/text/encoding/unicode"

	"github.com/sideflow/sideflow/encoding"
	"github.com/sideflow/sideflow/encoding/internal/formattest"
)

// samples each hold one column, whose cost is 7.
var samples = []string{
	"c columns: id, from, to, cost\np min 2 1\na 1 2 0 1 7\n",
	"p asn 2 1\nn 1\na 1 2 7\n",
	"* A comment\nNAME x\nROWS\n N obj\n G r\nCOLUMNS\n x obj 7 r 1\nENDATA\n",
	"\\ A comment\nMinimize\n obj: 7 x\nSubject To\n r: x >= 1\nEnd\n",
	"g3 1 1 0\n 1 0 1 0 0\n 0 0\n 0 0\n 0 0 0\n 0 0 0 1\n 0 0 0 0 0\n 0 1\n 0 0\n 0 0 0 0 0\nO0 0\nn0\nb\n3\nG0 1\n0 7\n",
	"c-----\nc arcs: tail, head, from, to, cost\np min 2 1\na 1 2 0 1 7\n",
	"Minimum cost plan\n\nfrom,to,cost\nA,B,7\n",
	"Name\tFrom\tTo\tCost\nx\tA\tB\t7\n",
}

func packed(t testing.TB, text string) string {
	var out bytes.Buffer
	w := gzip.NewWriter(&out)
	_, err := io.WriteString(w, text)
	require.NoError(t, err)
	require.NoError(t, w.Close())
	return out.String()
}

func TestContentDecidesFormat(t *testing.T) {
	for _, text := range samples {
		wide, err := unicode.UTF16(unicode.LittleEndian, unicode.UseBOM).NewEncoder().String(text)
		require.NoError(t, err)
		for _, content := range []string{text, packed(t, text), wide} {
			for _, name := range []string{"", "model.txt", "model.min", "model.csv"} {
				m, err := encoding.Read(strings.NewReader(content), encoding.Options{Name: name, Maximize: true})
				require.NoError(t, err, "%s: %q", name, text)
				assert.Equal(t, []float64{7}, formattest.Open(m).Cost)
				assert.True(t, m.Maximizes())
			}
		}
	}
}

func TestLongCommentDecidesFormat(t *testing.T) {
	_, err := encoding.Read(strings.NewReader(strings.Repeat("c A long preface\n", 10_000)+samples[0]), encoding.Options{})
	assert.NoError(t, err)
}

func TestCommentIsNoHeader(t *testing.T) {
	for _, text := range []string{"* from, to\n" + samples[2], "\\ id, from, to\n" + samples[3]} {
		_, err := encoding.Read(strings.NewReader(text), encoding.Options{})
		assert.NoError(t, err)
	}
}

func TestOnlyZerosMayFollowAPackedFile(t *testing.T) {
	const text = "QlpoOTFBWSZTWRebWxMAAArZgAAQQABwgCAjQAAgADEA000EaNAaGqa7nnWgaoR8XckU4UJAXm1sTA==" // p min 2 1, a 1 2 0 1 7
	bzipped, err := base64.StdEncoding.DecodeString(text)
	require.NoError(t, err)
	zeros := strings.Repeat("\x00", 500)
	for _, content := range []string{string(bzipped), string(bzipped) + zeros, packed(t, "p min 2 1\n") + packed(t, "a 1 2 0 1 7\n") + zeros} {
		m, err := encoding.Read(strings.NewReader(content), encoding.Options{})
		require.NoError(t, err)
		assert.Equal(t, []float64{7}, formattest.Open(m).Cost)
		_, err = encoding.Read(strings.NewReader(content+"and some more text"), encoding.Options{})
		assert.ErrorContains(t, err, "cannot unpack")
	}
}

func TestReadRefuses(t *testing.T) {
	mps := packed(t, samples[2]+strings.Repeat("* more\n", 50_000))
	for want, text := range map[string]string{
		"the file is empty":      " \n",
		"binary data":            "\x7fELF\x00\x00",
		"workbook":               "PK\x03\x04",
		"the format is not":      "Dear reader,\n",
		"packed file is cut off": mps[:len(mps)-2],
		"invalid checksum":       mps[:len(mps)-8] + "12345678",
		"250 times its size":     strings.Repeat(packed(t, strings.Repeat(strings.Repeat("c ", 1<<14)+"\n", 32)), 100),
		"line 2: the cost":       "p min 2 1\na 1 2 0 1 x\n",
	} {
		_, err := encoding.Read(strings.NewReader(text), encoding.Options{Name: "model"})
		assert.ErrorContains(t, err, want)
		assert.ErrorContains(t, err, "model: ")
	}
}

func TestErrorHasPlace(t *testing.T) {
	_, err := encoding.Read(strings.NewReader(samples[6]), encoding.Options{Name: "arcs.csv", Nodes: strings.NewReader(packed(t, "node,supply\nA,x"))})
	var fault *encoding.Error
	require.ErrorAs(t, err, &fault)
	assert.Equal(t, "node table", fault.File)
	assert.Equal(t, 2, fault.Line)

	_, err = encoding.ReadFile(filepath.Join(t.TempDir(), "absent.mps"), encoding.Options{})
	assert.ErrorIs(t, err, fs.ErrNotExist)
	assert.ErrorContains(t, err, "absent.mps: ")
}

// FuzzRead covers unpacking and telling the format.
func FuzzRead(f *testing.F) {
	for _, text := range samples {
		f.Add(text, "")
		f.Add(packed(f, text), "a.lp.gz")
	}
	f.Fuzz(func(t *testing.T, text, name string) {
		if _, err := encoding.Read(strings.NewReader(text), encoding.Options{Name: name, Relax: true}); err != nil {
			require.ErrorAs(t, err, new(*encoding.Error))
		}
	})
}
