package lpfile

import (
	"bytes"
	"math"
	"strconv"

	"github.com/sideflow/sideflow/encoding/internal/textio"
	"github.com/sideflow/sideflow/internal/lp"
)

// Not every reader takes a constraint with two sides or none. Write therefore
// gives such a row as "terms - ~range_N = 0" with the bounds on the new variable,
// which means the same to any reader, and Read folds that back.
const rangePrefix = "~range_"

// needsRangeVariable reports whether one comparison cannot express the bounds.
func needsRangeVariable(lower, upper float64) bool {
	return lower != upper && math.IsInf(lower, -1) == math.IsInf(upper, 1)
}

func rangeName(row int) []byte {
	return strconv.AppendInt([]byte(rangePrefix), int64(row+1), 10)
}

// foldRanges removes the range variables and moves their bounds to their rows.
// Write names all other variables before them, so they are the last columns.
func foldRanges(p *lp.Problem) {
	for j := p.Cols() - 1; j >= 0 && bytes.HasPrefix(p.ColNames.Given(j), []byte(rangePrefix)); j-- {
		rows, values := p.Column(j)
		if p.IsWhole(j) {
			return
		}
		if len(rows) != 1 || values[0] != -1 || p.Cost[j] != 0 || p.RowLower[rows[0]] != 0 || p.RowUpper[rows[0]] != 0 {
			return
		}
		p.RowLower[rows[0]], p.RowUpper[rows[0]] = p.Lower[j], p.Upper[j]
		textio.DropLastColumn(p)
	}
}
