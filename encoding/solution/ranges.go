package solution

import (
	"errors"
	"math"

	"github.com/sideflow/sideflow/encoding/internal/textio"
	"github.com/sideflow/sideflow/network"
)

func (o *output) jsonRange(key string, r network.Range) {
	o.line = append(append(append(o.line, `, "`...), key...), `": [`...)
	o.jsonNumber(r.Lower)
	o.add(", ")
	o.jsonNumber(r.Upper)
	o.add("]")
}

// header writes a CSV header, which is longer if there are ranges.
func (o *output) header(always, forRanges string, ranges []network.Range) {
	o.add(always)
	if ranges != nil {
		o.add(forRanges)
	}
	o.add("\n")
}

func (o *output) rangeCells(r network.Range) {
	for _, end := range [...]float64{r.Lower, r.Upper} {
		o.add(",")
		if !math.IsInf(end, 0) {
			o.line = textio.AppendFloat(o.line, end)
		}
	}
}

// ends is a range as JSON has it, with nil for an infinite end.
type ends []*float64

// store makes e entry i of ranges, which is nil if entries are to have none.
func (e ends) store(ranges []network.Range, i int) error {
	switch {
	case (e == nil) != (ranges == nil):
		return errors.New("and the first must both have a range, or neither")
	case e == nil:
		return nil
	case len(e) != 2:
		return errors.New("has a range that is not a pair of numbers")
	}
	ranges[i] = network.Between(math.Inf(-1), math.Inf(1))
	if e[0] != nil {
		ranges[i].Lower = *e[0]
	}
	if e[1] != nil {
		ranges[i].Upper = *e[1]
	}
	return nil
}
