package table

import (
	"bytes"
	"math"
	"strings"

	"golang.org/x/text/unicode/norm"

	"github.com/sideflow/sideflow/encoding/internal/textio"
	"github.com/sideflow/sideflow/internal/lp"
)

// mostStrayWarnings is how many untouched nodes get a warning of their own.
const mostStrayWarnings = 10

// warnOfMisspellings points out what is usually a misspelt name: a listed node
// that no arc touches, or two nodes whose names are nearly the same.
func (t *reader) warnOfMisspellings() {
	touched := make([]bool, t.p.Rows())
	for _, i := range t.p.Index {
		if i >= 0 {
			touched[i] = true
		}
	}
	for _, loop := range t.p.Loops {
		touched[loop.Tail] = true
		touched[loop.Head] = true
	}
	t.warnOfStrayNodes(touched)
	t.warnOfLookalikes(touched)
}

func (t *reader) warnOfStrayNodes(touched []bool) {
	stray := 0
	for i, line := range t.nodeLines {
		if touched[i] {
			continue
		}
		stray++
		if stray <= mostStrayWarnings {
			name := t.p.RowNames.Given(i)
			hint := ""
			if near := nearest(name, &t.p.RowNames, touched); near != nil {
				hint = "; the nearest name is " + textio.Quote(near)
			}
			t.nodes.warnf(line, "no arc touches the node %s%s", textio.Quote(name), hint)
		}
	}
	if stray > mostStrayWarnings {
		t.nodes.warnf(0, "no arc touches %d more nodes", stray-mostStrayWarnings)
	}
}

// warnOfLookalikes tells of the first two nodes that differ only in case, in
// typography, by a final full stop, or as 7 and 7.0 do, unless the node table
// lists both.
func (t *reader) warnOfLookalikes(touched []bool) {
	plain := strings.NewReplacer("’", "'", "‘", "'", "“", `"`, "”", `"`, "–", "-", "—", "-")
	seen := map[string]string{}
	for i := range touched {
		if !touched[i] {
			continue
		}
		name := t.p.RowName(i)
		key := plain.Replace(strings.ToLower(norm.NFKC.String(name)))
		key = strings.TrimSuffix(strings.TrimSuffix(key, ".0"), ".")
		if other, ok := seen[key]; ok && i >= len(t.nodeLines) {
			t.arcs.warnf(0, "%q and %q look alike, but are two nodes", other, name)
			return
		}
		seen[key] = name
	}
}

// comparedBytes is how much of a name is compared, which bounds the work.
const comparedBytes = 48

// nearest returns the eligible name that the fewest edits make of name, with
// case ignored, or nil if there is none.
func nearest(name []byte, names *lp.Names, eligible []bool) []byte {
	reduce := func(text []byte) []byte { return bytes.ToLower(text[:min(len(text), comparedBytes)]) }
	name = reduce(name)
	var best []byte
	least := math.MaxInt
	for i, ok := range eligible {
		if !ok {
			continue
		}
		if d := editDistance(name, reduce(names.Given(i)), least); d < least {
			best = names.Given(i)
			least = d
		}
	}
	return best
}

// editDistance returns Levenshtein's distance, or limit if it is at least that.
func editDistance(a, b []byte, limit int) int {
	row := make([]int, 0, 4*comparedBytes)
	for j := range len(b) + 1 {
		row = append(row, j)
	}
	for i, x := range a {
		diagonal := row[0]
		row[0] = i + 1
		least := row[0]
		for j, y := range b {
			if x != y {
				diagonal++
			}
			above := row[j+1]
			row[j+1] = min(diagonal, row[j]+1, above+1)
			diagonal = above
			least = min(least, row[j+1])
		}
		if least >= limit {
			return limit
		}
	}
	return row[len(b)]
}
