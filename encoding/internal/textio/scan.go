package textio

import (
	"bytes"
	"runtime"

	"github.com/sideflow/sideflow/internal/sys/parallel"
)

const (
	// A text is long enough for more threads after soloLines.
	soloLines = 20_000
	// A batch has batchPieces, which threads scan at once.
	batchPieces = 4
)

// Scan calls scan and then use for each line, in order, and returns the first error of use.
// The results of scan must depend on its line alone and replace all that was in the record, since
// in a long text it runs ahead on other threads. Within use, l counts the lines as for [Lines.Next].
func Scan[T any](l *Lines, scan func(line []byte, record *T), use func(line []byte, record *T) error) error {
	threads := runtime.GOMAXPROCS(0)
	var record T
	for line, ok := l.Next(); ok; line, ok = l.Next() {
		scan(line, &record)
		err := use(line, &record)
		if err == nil && l.number == soloLines && threads > 1 {
			err = scanAhead(l, threads, scan, use)
		}
		if err != nil {
			return err
		}
	}
	return nil
}

// piece is some whole lines and, once it is scanned, their records.
type piece[T any] struct {
	text  []byte
	lines []scanned[T]
}

type scanned[T any] struct {
	end    int32 // in the text
	record T
}

// scanAhead uses one batch of lines while it scans the next and reads a third. It leaves the
// rest to its caller at a very long line, or a last one without an end.
func scanAhead[T any](l *Lines, threads int, scan func([]byte, *T), use func([]byte, *T) error) (err error) {
	var batches [3][batchPieces]piece[T]
	using, scanning, reading := &batches[0], &batches[1], &batches[2]
	for emptyInARow := 0; emptyInARow < len(batches)-1 && err == nil; {
		parallel.Each(threads, 2+batchPieces, func(task int) {
			switch task {
			case 0:
				for k := 0; k < batchPieces && err == nil; k++ {
					err = using[k].use(l, use)
				}
			case 1:
				for k := range reading {
					reading[k].text = l.appendWholeLines(reading[k].text[:0])
				}
			default:
				scanning[task-2].scan(scan)
			}
		})
		emptyInARow++
		if len(reading[0].text) > 0 {
			emptyInARow = 0
		}
		using, scanning, reading = scanning, reading, using
	}
	return err
}

func (p *piece[T]) scan(scan func([]byte, *T)) {
	count := bytes.Count(p.text, []byte{'\n'})
	if count > cap(p.lines) {
		p.lines = make([]scanned[T], count+count/8)
	}
	p.lines = p.lines[:count]
	start := 0
	for k := range p.lines {
		end := start + bytes.IndexByte(p.text[start:], '\n')
		p.lines[k].end = int32(end)
		scan(p.text[start:end], &p.lines[k].record)
		start = end + 1
	}
}

func (p *piece[T]) use(l *Lines, use func([]byte, *T) error) error {
	start := int32(0)
	for k := range p.lines {
		line := &p.lines[k]
		l.number++
		if err := use(p.text[start:line.end], &line.record); err != nil {
			return err
		}
		start = line.end + 1
	}
	return nil
}

// appendWholeLines moves about a block of lines to text, without counting them. It moves none
// only if none are left, or the next is longer than a block.
func (l *Lines) appendWholeLines(text []byte) []byte {
	for {
		rest := l.buffer[l.start:]
		whole := bytes.LastIndexByte(rest, '\n') + 1
		if whole > 0 || l.stop != nil || len(rest) > blockSize {
			l.start += whole
			return append(text, rest[:whole]...)
		}
		l.fill()
	}
}
