package network

import (
	"fmt"
	"strconv"

	"github.com/sideflow/sideflow/internal/lp"
)

func (b *Builder) hasRow(r Row) bool { return r >= 0 && int(r) < len(b.sideRow) }

func (b *Builder) hasColumn(c Column) bool { return c >= 0 && int(c) < len(b.cost) }

// canChange reports whether c is in the model, and notes a mistake if not.
func (b *Builder) canChange(c Column, action string) bool {
	switch {
	case !b.hasColumn(c):
		b.mistakes.noteVoid("cannot %s unknown column %d", action, c)
	case b.removed[c]:
		b.mistakes.noteVoid("cannot %s removed column %d", action, c)
	default:
		return true
	}
	return false
}

// endFlaw says why r cannot be an arc's end, or is empty if it can.
func (b *Builder) endFlaw(end string, r Row) string {
	switch {
	case !b.hasRow(r):
		return fmt.Sprintf("%s is unknown node %d", end, r)
	case b.sideRow[r]:
		return fmt.Sprintf("%s is %s, not a node", end, b.describeRow(r))
	}
	return ""
}

// checkCost notes a bad cost, or forgets the one that a good cost replaces. The
// next three do the same for their numbers.
func (b *Builder) checkCost(c Column, cost float64) {
	where := place{part: columnCost, column: c}
	if lp.Finite(cost) {
		b.mistakes.forget(where)
	} else {
		b.mistakes.note(where, "%s: cost is %v", b.describeColumn(c), cost)
	}
}

func (b *Builder) checkGain(c Column, gain float64) (ok bool) {
	where := place{part: columnGain, column: c}
	if lp.Finite(gain) {
		b.mistakes.forget(where)
		return true
	}
	b.mistakes.note(where, "%s: gain is %v", b.describeColumn(c), gain)
	return false
}

func (b *Builder) checkBounds(c Column, bounds Range) {
	where := place{part: columnBounds, column: c}
	if flaw := bounds.flaw(); flaw == "" {
		b.mistakes.forget(where)
	} else {
		b.mistakes.note(where, "%s: %s", b.describeColumn(c), flaw)
	}
}

func (b *Builder) checkRange(r Row, limits Range) {
	where := place{part: rowRange, row: r}
	if flaw := limits.flaw(); flaw == "" {
		b.mistakes.forget(where)
	} else {
		b.mistakes.note(where, "%s: %s", b.describeRow(r), flaw)
	}
}

func (b *Builder) checkSize() {
	switch {
	case len(b.sideRow) > maxSize-len(b.cost):
		b.mistakes.note(place{part: modelSize}, "the model is too large: more than %d rows and columns", maxSize)
	case len(b.terms) > maxSize-len(b.matrix.index):
		b.mistakes.note(place{part: modelSize}, "the model is too large: more than %d coefficients", maxSize)
	}
}

func (b *Builder) noteOverflows(rows []Row, c Column) {
	for _, r := range rows {
		if !b.removed[c] {
			b.mistakes.noteCoefficient(r, c, "%s: coefficients in %s add up to infinity", b.describeColumn(c), b.describeRow(r))
		}
	}
}

func (b *Builder) describeRow(r Row) string {
	if b.sideRow[r] {
		return describe("side row", &b.rowNames.Names, int(r))
	}
	return describe("node", &b.rowNames.Names, int(r))
}

func (b *Builder) describeColumn(c Column) string {
	return describe("column", &b.colNames.Names, int(c))
}

// describe identifies entry i by its name, or else by the number that the
// builder returned for it.
func describe(kind string, names *lp.Names, i int) string {
	if name := names.Given(i); len(name) > 0 {
		return kind + " " + strconv.Quote(string(name))
	}
	return kind + " " + strconv.Itoa(i)
}
