package table

import (
	"bytes"
	"math"
	"strconv"

	"github.com/sideflow/sideflow/encoding/internal/textio"
)

const (
	// mostFraction is the largest gain that is taken for a fraction under a heading
	// in per cent: no arc keeps a mere 1.5% of its flow.
	mostFraction = 1.5
	// leastPercentage is the least efficiency that looks like one in per cent.
	leastPercentage = 10
)

// gainReader returns what reads a row's gain, from a column of gains or of losses.
func (s *sheet) gainReader() func(*row) float64 {
	if c := s.column(roleLoss); c >= 0 {
		return s.lossReader(c)
	}
	c := s.column(roleGain)
	heading := s.phrase(c)
	inPercent := heading.percent
	if inPercent {
		largest := s.largestPlain(c)
		inPercent = largest > mostFraction
		if !inPercent && largest > 0 {
			s.warnf(s.headerLine, "no number under %q is above %v, so they are read as fractions: 0.95 is 95%%", s.header[c], mostFraction)
		}
	}
	isShare := !heading.percent && heading.mentions("efficiency yield")
	return func(r *row) float64 {
		gain := r.share(c, 1, inPercent)
		switch {
		case gain < 0:
			s.warnOncef(r.line, "a negative gain takes flow from both ends of its arc")
		case isShare && gain > leastPercentage && gain <= 100:
			s.warnOncef(r.line, "cell %s multiplies the flow by %v; if it is in per cent, put (%%) in its heading", cellName(c, r.line), gain)
		}
		return gain
	}
}

func (s *sheet) lossReader(c int) func(*row) float64 {
	inPercent := s.phrase(c).percent
	if largest := s.largestPlain(c); inPercent && largest > 0 && largest < 1 {
		s.warnf(s.headerLine, "the numbers under %q are read as per cent: %v is %v%%", s.header[c], largest, largest)
	}
	return func(r *row) float64 {
		loss := r.share(c, 0, inPercent)
		if loss > 1 {
			r.failf(c, "a loss of %s is more than everything; for per cent, write %% in the cell or in its heading", textio.Quote(r.text(c)))
		}
		return asTyped(1 - loss)
	}
}

// share returns the number in column c, which is in per cent if it or its heading says so.
func (r *row) share(c int, empty float64, inPercent bool) float64 {
	x := r.number(c, empty)
	if inPercent && r.isPlain(c) {
		return asTyped(x / 100)
	}
	return x
}

// isPlain reports whether column c holds something without a per cent sign.
func (r *row) isPlain(c int) bool { return isFilled(r.text(c)) && bytes.IndexByte(r.text(c), '%') < 0 }

// largestPlain returns the largest number in column c that has no per cent sign.
func (s *sheet) largestPlain(c int) float64 {
	largest := 0.0
	_ = s.eachRow(func(r *row) { // reading the arcs meets the same fault
		if r.isPlain(c) {
			largest = max(largest, math.Abs(r.number(c, 0)))
		}
	})
	return largest
}

// asTyped drops the rounding error of one operation, so that 1 − 0.07 is the
// number that "0.93" reads as.
func asTyped(x float64) float64 {
	rounded, err := strconv.ParseFloat(strconv.FormatFloat(x, 'g', 15, 64), 64)
	if err != nil {
		return x
	}
	return rounded
}
