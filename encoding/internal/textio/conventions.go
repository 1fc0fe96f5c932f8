package textio

import (
	"fmt"
	"math"

	"github.com/sideflow/sideflow/internal/lp"
)

// InfiniteBound is the size from which MPS and LP files take a bound or a
// right-hand side to be infinite.
const InfiniteBound = 1e20

// Bound returns what a value means as a bound in an MPS or LP file.
func Bound(value float64) float64 {
	if math.Abs(value) >= InfiniteBound {
		return math.Copysign(math.Inf(1), value)
	}
	return value
}

// Unmeetable describes a bound that is infinite on the wrong side. It returns
// "" if neither is.
func Unmeetable(lower, upper float64) string {
	switch {
	case lower > math.MaxFloat64:
		return "a lower bound of +infinity (1e20 or more), which no value can meet"
	case upper < -math.MaxFloat64:
		return "an upper bound of -infinity (-1e20 or less), which no value can meet"
	}
	return ""
}

// CheckBounds returns an error if p has a finite bound that an MPS or LP file
// would turn into an infinite one.
func CheckBounds(p *lp.Problem) error {
	check := func(kind string, names *lp.Names, lower, upper []float64) error {
		for i := range lower {
			for _, bound := range [...]float64{lower[i], upper[i]} {
				if Bound(bound) != bound {
					return fmt.Errorf("%s %q has a bound of %g, but in this format 1e20 or more is infinite", kind, names.Get(i), bound)
				}
			}
		}
		return nil
	}
	if err := check("row", &p.RowNames, p.RowLower, p.RowUpper); err != nil {
		return err
	}
	return check("column", &p.ColNames, p.Lower, p.Upper)
}

// NotLinearError refuses a model for the content named, such as "quadratic terms".
func NotLinearError(line int, content string) error {
	return Errorf(line, "the model has %s; only linear programs are supported", content)
}

// Rounded warns, once, that the integer in text was read as another value.
func (w *Warner) Rounded(line int, text []byte, value float64) {
	w.Oncef(line, "the integer %s cannot be held exactly and is rounded to %.17g", Quote(text), value)
}
