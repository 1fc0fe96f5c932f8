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
	touched := make([]bool, len(t.ends))
	for i, met := range t.ends {
		touched[i] = met != 0
	}
	t.warnOfStrayNodes(touched)
	t.warnOfLookalikes(touched)
	t.warnOfDeadEnds(touched)
}

// warnOfDeadEnds tells of unlisted nodes that flow can only enter or only leave,
// so that their arcs carry nothing.
func (t *reader) warnOfDeadEnds(touched []bool) {
	if len(t.listed) == 0 || t.calvin {
		return
	}
	found := 0
	for i := len(t.listed); i < len(touched); i++ {
		if t.ends[i] == entered|left {
			continue
		}
		found++
		if found > mostStrayWarnings {
			continue
		}
		name := t.p.RowNames.Given(i)
		touched[i] = false
		near := nearest(name, &t.p.RowNames, touched, 2+len(name)/6)
		touched[i] = true
		hint := ""
		if near != nil && !bytes.Equal(withoutDigits(near), withoutDigits(name)) {
			hint = "; is it " + textio.Quote(near) + "?"
		}
		lack := "no arc into it and no supply"
		if t.ends[i] == entered {
			lack = "no arc out of it and no demand"
		}
		t.arcs[0].warnf(0, "%s is a dead end, with %s%s", textio.Quote(name), lack, hint)
	}
	if found > mostStrayWarnings {
		t.arcs[0].warnf(0, "%d more nodes are dead ends", found-mostStrayWarnings)
	}
}

func withoutDigits(name []byte) []byte { return bytes.TrimRight(name, "0123456789") }

func (t *reader) warnOfStrayNodes(touched []bool) {
	stray := 0
	for i, node := range t.listed {
		if touched[i] {
			continue
		}
		stray++
		if stray <= mostStrayWarnings {
			name := t.p.RowNames.Given(i)
			hint := ""
			if near := nearest(name, &t.p.RowNames, touched, math.MaxInt); near != nil {
				hint = "; the nearest name is " + textio.Quote(near)
			}
			node.sheet.warnf(node.line, "no arc touches the node %s%s", textio.Quote(name), hint)
		}
	}
	if stray > mostStrayWarnings {
		t.listed[0].sheet.warnf(0, "no arc touches %d more nodes", stray-mostStrayWarnings)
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
		if other, ok := seen[key]; ok && i >= len(t.listed) {
			t.arcs[0].warnf(0, "%q and %q look alike, but are two nodes", other, name)
			return
		}
		seen[key] = name
	}
}

// comparedBytes is how much of a name is compared, which bounds the work.
const comparedBytes = 48

// nearest returns the eligible name that the fewest edits make of name, with
// case ignored, or nil if each needs limit or more.
func nearest(name []byte, names *lp.Names, eligible []bool, limit int) []byte {
	reduce := func(text []byte) []byte { return bytes.ToLower(text[:min(len(text), comparedBytes)]) }
	name = reduce(name)
	var best []byte
	least := limit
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
