package nl_test

import (
	"encoding/binary"
	"fmt"
	"math"

	"github.com/sideflow/sideflow/internal/lp"
)

// form is one of the ways to write a file.
type form struct {
	letter byte
	order  binary.AppendByteOrder // nil for text
	arith  int
}

var forms = []form{{'g', nil, 0}, {'b', binary.LittleEndian, 1}, {'b', binary.BigEndian, 2}, {'z', binary.LittleEndian, 0}}

// record appends a letter, unless it is 0, and then ints and float64s.
func (f form) record(file []byte, letter byte, fields ...any) []byte {
	if letter != 0 {
		file = append(file, letter)
	}
	if f.order == nil {
		return fmt.Appendln(append(file, ' '), fields...)
	}
	for _, field := range fields {
		switch x := field.(type) {
		case int:
			file = f.order.AppendUint32(file, uint32(x))
		case float64:
			file = f.order.AppendUint64(file, math.Float64bits(x))
		}
	}
	return file
}

// negation appends the operator, whose size depends on the form.
func (f form) negation(file []byte) []byte {
	if f.letter == 'z' {
		return f.order.AppendUint16(append(file, 'o'), 16)
	}
	return f.record(file, 'o', 16)
}

func (f form) bounds(file []byte, letter byte, lowers, uppers []float64) []byte {
	file = f.record(file, letter)
	for i, lower := range lowers {
		upper := uppers[i]
		switch {
		case lower == upper:
			file = f.record(file, '4', lower)
		case math.IsInf(lower, -1) && math.IsInf(upper, 1):
			file = f.record(file, '3')
		case math.IsInf(lower, -1):
			file = f.record(file, '1', upper)
		case math.IsInf(upper, 1):
			file = f.record(file, '2', lower)
		default:
			file = f.record(file, '0', lower, upper)
		}
	}
	return file
}

func (f form) write(p *lp.Problem) []byte {
	file := fmt.Appendf(nil, "%c3 1 1 0\n %d %d 1 0 0\n 0 0\n 0 0\n 0 0 0\n 0 0 %d 1\n 0 0 0 0 0\n %d %d\n 0 0\n 0 0 0 0 0\n",
		f.letter, p.Cols(), p.Rows(), f.arith, len(p.Index), p.Cols())
	file = f.bounds(file, 'b', p.Lower, p.Upper)
	file = f.bounds(file, 'r', p.RowLower, p.RowUpper)
	sense := 0
	if p.Maximize {
		sense = 1
	}
	file = f.record(file, 'O', 0, sense)
	file = f.record(f.negation(file), 'n', -p.Offset)
	byRow := p.Transpose(p.Rows())
	for i := range p.Rows() {
		columns, values := byRow.Column(i)
		file = f.record(file, 'J', i, len(columns))
		for k, j := range columns {
			file = f.record(file, 0, int(j), values[k])
		}
	}
	file = f.record(file, 'G', 0, p.Cols())
	for j, cost := range p.Cost {
		file = f.record(file, 0, j, cost)
	}
	return file
}
