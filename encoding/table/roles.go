package table

import (
	"fmt"
	"maps"
	"slices"
	"strings"
)

// choices holds the headings that the caller gave to roles.
type choices map[role]string

func newChoices(columns map[string]string) (choices, error) {
	var roles []string
	for _, l := range []*layout{&arcLayout, &nodeLayout, &limitLayout} {
		for _, h := range l.headings {
			if !slices.Contains(roles, string(h.role)) {
				roles = append(roles, string(h.role))
			}
		}
	}
	chosen := choices{}
	for _, name := range slices.Sorted(maps.Keys(columns)) {
		at := slices.IndexFunc(roles, func(r string) bool { return fold(r) == fold(name) })
		if at < 0 {
			return nil, fmt.Errorf("no column plays the role %q; the roles are %s", name, strings.Join(roles, ", "))
		}
		chosen[role(roles[at])] = string(tidyName([]byte(columns[name])))
	}
	return chosen, nil
}

// headingKeys are the ways to compare a name with a heading, the strictest first:
// as it is, without case and spacing, and without a unit in brackets.
var headingKeys = []func(string) string{func(name string) string { return name }, fold, headingKey}

// columnsCalled returns the columns whose heading is most like name.
func columnsCalled(header []string, name string) []int {
	for _, key := range headingKeys {
		var found []int
		wanted := key(name)
		for c, heading := range header {
			if wanted != "" && key(heading) == wanted {
				found = append(found, c)
			}
		}
		if found != nil {
			return found
		}
	}
	return nil
}

// claim is the role that a column's heading names.
type claim struct {
	role   role
	fit    fit
	worded bool // it is recognised by its words, so its cells must bear it out
}

// claims returns the claim of each heading.
func (l *layout) claims(header []string, chosen choices) []claim {
	claims := make([]claim, len(header))
	for c, heading := range header {
		if heading == "" {
			continue
		}
		r, f := l.lookUp(headingKey(heading))
		claims[c] = claim{role: r, fit: f}
		if f == fitNone {
			r, f = parsePhrase(heading).match(l.wordings)
			claims[c] = claim{role: r, fit: f, worded: true}
		}
		if given, ok := chosen[r]; ok && given == "" {
			claims[c] = claim{}
		}
	}
	for _, h := range l.headings {
		if chosen[h.role] == "" {
			continue
		}
		for _, c := range columnsCalled(header, chosen[h.role]) {
			claims[c] = claim{role: h.role, fit: fitChosen}
		}
	}
	if l == &arcLayout {
		claimPlaces(header, claims)
	}
	return claims
}

// claimPlaces fills the ends that no heading names with kinds of place, as in
// "Plant, Market". Goods go downstream, and between equals from left to right.
func claimPlaces(header []string, claims []claim) {
	open := slices.DeleteFunc([]role{roleFrom, roleTo}, func(r role) bool {
		return slices.ContainsFunc(claims, func(c claim) bool { return c.role == r })
	})
	if len(open) == 0 {
		return
	}
	var places []int
	echelon := map[int]int{}
	for c, heading := range header {
		if at := parsePhrase(heading).echelon(); at >= 0 && claims[c].fit == fitNone {
			places = append(places, c)
			echelon[c] = at
		}
	}
	if len(places) != len(open) {
		return
	}
	slices.SortStableFunc(places, func(a, b int) int { return echelon[a] - echelon[b] })
	for n, c := range places {
		claims[c] = claim{role: open[n], fit: fitWords}
	}
}

// missing returns a needed role that nothing claims, or "".
func (l *layout) missing(claims []claim) role {
	for _, group := range l.required {
		if !slices.ContainsFunc(claims, func(c claim) bool { return slices.Contains(group, c.role) }) {
			return group[0]
		}
	}
	return ""
}

// assign gives each role its column. The taken columns hold side rows.
func (s *sheet) assign(taken []int) error {
	claims := s.layout.claims(s.header, s.chosen)
	for c := range claims {
		claims[c] = s.review(c, claims[c], slices.Contains(taken, c))
	}
	dropOutranked(claims)
	s.preferNamesOfEnds(claims)
	s.columns = map[role]int{}
	s.numeric = slices.Clone(taken)
	for _, h := range s.layout.headings {
		best := surest(claims, h.role)
		if len(best) == 0 {
			continue
		}
		c := best[0]
		if len(best) > 1 {
			return s.errorf(s.headerLine, "the columns %q and %q could both be %q; rename one, or choose with --column %q",
				s.header[c], s.header[best[1]], h.role, string(h.role)+"="+s.header[c])
		}
		if claims[c].fit == fitGuess {
			s.warnf(s.headerLine, "the column %q is taken as %q", s.header[c], h.role)
		}
		s.columns[h.role] = c
		if h.role.isNumeric() {
			s.numeric = append(s.numeric, c)
		}
	}
	if lacking := s.layout.missing(claims); lacking != "" {
		return s.errorf(s.headerLine, "no column is left for %q among the %s; say which it is with --column %s=HEADING",
			lacking, listOf("heading", s.header), lacking)
	}
	s.warnOfUnused(taken)
	s.warnOfUnits()
	return nil
}

// review weighs a claim against the column's cells, and against its use as a side row.
func (s *sheet) review(c int, own claim, taken bool) claim {
	switch {
	case own.fit == fitNone || own.fit == fitChosen:
		return own
	case taken && own.role == roleCost && own.fit >= fitWords && own.fit < fitExact:
		own.fit = fitLast // a limit on the cost leaves it the cost
		return own
	case taken && (own.fit != fitExact || own.role == roleLoss || own.role == roleWhole || own.role == roleFixedCost):
		return claim{}
	case own.worded && own.role.isNumeric():
		numbers, texts := s.contents(c)
		if numbers > 0 || texts == 0 {
			return own
		}
		if own.role == roleQuantity && s.phrase(c).mentions(demandWords) {
			return claim{role: roleType, fit: own.fit} // "Supply or demand"
		}
		return claim{}
	}
	return own
}

// preferNamesOfEnds chooses, among columns such as Plant and City, those that hold
// the names which the arcs use.
func (s *sheet) preferNamesOfEnds(claims []claim) {
	var rivals []int
	for c, own := range claims {
		if own.role == roleNode {
			rivals = append(rivals, c)
		}
	}
	if len(rivals) < 2 || slices.ContainsFunc(rivals, func(c int) bool { return claims[c].fit == fitChosen }) {
		return
	}
	met := make([]int, len(claims))
	s.sample(func(r *row) {
		for _, c := range rivals {
			if s.ends()[string(r.label(c))] {
				met[c]++
			}
		}
	})
	for _, c := range rivals {
		if met[c] < slices.Max(met) {
			claims[c] = claim{}
		}
	}
}

// dropOutranked drops the claims to roles that other columns make needless.
func dropOutranked(claims []claim) {
	sureness := func(r role) fit {
		if best := surest(claims, r); len(best) > 0 {
			return claims[best[0]].fit
		}
		return fitNone
	}
	drop := func(r role) {
		for c := range claims {
			if claims[c].role == r {
				claims[c] = claim{}
			}
		}
	}
	if sureness(roleLoss) > sureness(roleGain) && sureness(roleGain) < fitSynonym || sureness(roleLoss) == fitChosen {
		drop(roleGain)
	} else {
		drop(roleLoss)
	}
	if max(sureness(roleSupply), sureness(roleDemand)) > fitNone && sureness(roleQuantity) != fitChosen {
		drop(roleQuantity)
	}
	if sureness(roleQuantity) == fitNone {
		drop(roleType)
	} else {
		drop(roleSupply)
		drop(roleDemand)
	}
}

// surest returns the columns with the best claim to a role.
func surest(claims []claim, r role) (columns []int) {
	best := fitLast
	for c, claim := range claims {
		switch {
		case claim.role != r || claim.fit < best:
		case claim.fit == best:
			columns = append(columns, c)
		default:
			columns = []int{c}
			best = claim.fit
		}
	}
	return columns
}

// warnOfUnused names the columns that play no part, those of numbers apart.
func (s *sheet) warnOfUnused(taken []int) {
	used := make([]bool, len(s.header))
	for _, c := range slices.Concat(taken, slices.Collect(maps.Values(s.columns))) {
		used[c] = true
	}
	balance := make([]int, len(s.header)) // numbers less other texts
	s.sample(func(r *row) {
		for c, text := range r.cells[:min(len(r.cells), len(balance))] {
			switch {
			case used[c] || len(text) == 0:
			case isNumber(text):
				balance[c]++
			default:
				balance[c]--
			}
		}
	})
	var numbers, others []string
	for c, heading := range s.header {
		switch {
		case heading == "" || used[c]:
		case balance[c] > 0:
			numbers = append(numbers, heading)
		default:
			others = append(others, heading)
		}
	}
	if len(others) > 0 {
		s.warnf(s.headerLine, "ignoring the %s", listOf("column", others))
	}
	if len(numbers) == 0 {
		return
	}
	hint := "--column ROLE=HEADING gives one a role"
	if s.layout == &arcLayout && s.column(roleCost) < 0 {
		hint = fmt.Sprintf("no column is the cost, so every arc is free; --column %q would choose one", "cost="+numbers[0])
	}
	s.warnf(s.headerLine, "ignoring the %s, whose numbers go unused; %s", listOf("column", numbers), hint)
}

// warnOfUnits tells of a unit that seems to call for a conversion, since none is made.
func (s *sheet) warnOfUnits() {
	for _, c := range s.numeric {
		p := s.phrase(c)
		switch {
		case strings.Contains(s.header[c], "000") || p.mentions("thousand million cent pence"):
			s.warnf(s.headerLine, "the numbers under %q are read as they stand, not scaled", s.header[c])
		case c == s.column(roleCost) && anyIn(distanceWords, p.unit):
			s.warnf(s.headerLine, "%q is read as the cost of a unit over the whole arc, whatever its length", s.header[c])
		}
	}
}
