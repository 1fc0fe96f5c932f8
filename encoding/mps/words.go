package mps

import (
	"bytes"
	"encoding/binary"
	"math/bits"

	"github.com/sideflow/sideflow/encoding/internal/textio"
)

// words is a line split at white space. One more is kept than a card can use.
type words struct {
	at      [len(card{}) + 1][]byte
	count   int
	outline *outline
}

// outline is what a line shows by itself, without the lines before it.
type outline struct {
	// Word k is line[from[k]:to[k]].
	from, to [len(card{}) + 1]int32
	count    int32
	// numeric reports that the last word is a number, which is then last.
	numeric bool
	last    float64
}

func outlineOf(line []byte, o *outline) {
	o.split(line)
	o.numeric = false
	if k := o.count - 1; k >= 0 && line[o.from[k]]-'-' <= '9'-'-' {
		o.last, o.numeric = textio.ParseFloat(line[o.from[k]:o.to[k]])
	}
}

func (w *words) set(line []byte, o *outline) {
	for k := range o.count {
		w.at[k] = line[o.from[k]:o.to[k]]
	}
	w.count = int(o.count)
	w.outline = o
}

// parse is [textio.ParseFloat] for a part of the line.
func (w *words) parse(text []byte) (float64, bool) {
	if w.outline.numeric {
		if last := w.at[w.count-1]; len(last) == len(text) && &last[0] == &text[0] {
			return w.outline.last, true
		}
	}
	return textio.ParseFloat(text)
}

func (o *outline) split(line []byte) {
	if len(line) < shortLine && cap(line) >= shortLine {
		o.splitShort(line)
		return
	}
	count := 0
	for i := 0; i < len(line) && count < len(o.from); i++ {
		if line[i] <= ' ' {
			continue
		}
		from := i
		for i++; i < len(line) && line[i] > ' '; {
			i++
		}
		o.from[count], o.to[count] = int32(from), int32(i)
		count++
	}
	o.count = int32(count)
}

// shortLine is the length below which a line's spaces are found all at once.
const shortLine = 32

// splitShort is split without a branch for each byte, which is seldom predicted.
func (o *outline) splitShort(line []byte) {
	const ones, highBits = 0x0101010101010101, 0x8080808080808080
	text := (*[shortLine]byte)(line[:shortLine])
	filled := uint32(0)
	for i := 0; i < shortLine; i += 8 {
		x := binary.LittleEndian.Uint64(text[i:])
		aboveSpace := (x | (x&^highBits + (0x7f-' ')*ones)) & highBits
		filled |= uint32(aboveSpace*0x0002040810204081>>56) << i // gathers the eight high bits
	}
	filled &= 1<<len(line) - 1
	starts := filled &^ (filled << 1)
	ends := filled << 1 &^ filled
	count := 0
	for ; starts != 0 && count < len(o.from); count++ {
		o.from[count], o.to[count] = int32(bits.TrailingZeros32(starts)), int32(bits.TrailingZeros32(ends))
		starts = starts & (starts - 1)
		ends = ends & (ends - 1)
	}
	o.count = int32(count)
}

// marker returns the kind of a marker line, such as 'INTORG', or nil.
func (w *words) marker() []byte {
	for i := 1; i < w.count-1; i++ {
		word := w.at[i]
		kind := w.at[i+1]
		if last := word[len(word)-1]; last != '\'' && last != 'R' {
			continue
		}
		if bytes.EqualFold(word, []byte("'MARKER'")) || string(word) == "MARKER" && bytes.Contains(kind, []byte("INT")) {
			return kind
		}
	}
	return nil
}
