package table

import (
	"slices"
	"strings"
	"unicode"
)

// role is what a column means. Its value is the column's usual heading.
type role string

const (
	roleFrom      role = "from"
	roleTo        role = "to"
	roleName      role = "name"
	roleCost      role = "cost"
	roleLower     role = "lower"
	roleCapacity  role = "capacity"
	roleGain      role = "gain"
	rolePiece     role = "k"
	roleAmplitude role = "amplitude"
	roleNode      role = "node"
	roleSupply    role = "supply"
	roleDemand    role = "demand"
	roleSense     role = "sense"
	roleLimit     role = "limit"
)

// fit says how surely a heading names a role. Of two columns the surer is used.
type fit int

const (
	fitNone  fit = iota
	fitGuess     // it could well mean something else, so its use gets a warning
	fitSynonym
	fitExact
	fitChosen // by the caller
)

// heading lists the spellings of a role, as headingKey reduces them.
type heading struct {
	role              role
	synonyms, guesses string
}

// layout describes one kind of table.
type layout struct {
	name     string
	headings []heading
	// required holds groups of roles; a header has one from each group.
	required [][]role
	example  string
}

const senseSynonyms = "relation operator op comparison inequality"

var arcLayout = layout{
	name: "arc table",
	headings: []heading{
		{roleFrom, "source src tail origin orig start i u fromnode sourcenode tailnode startnode originnode nodefrom fromid sourceid", "node1"},
		{roleTo, "target head destination dest dst end sink j v tonode targetnode headnode endnode destinationnode destnode nodeto toid targetid", "node2"},
		{roleName, "arc edge link label id arcname edgename linkname arcid edgeid linkid", "route lane"},
		{roleCost, "costs unitcost costperunit cost/unit unitcosts arccost price unitprice", "weight shippingcost transportcost freight"},
		{roleLower, "lowerbound lb low min minimum minflow minimumflow lowerlimit mincapacity", "lo"},
		{roleCapacity, "cap upper upperbound ub max maximum maxflow maximumflow upperlimit maxcapacity capacities", "limit up hi high"},
		{roleGain, "gains multiplier gainfactor efficiency yield", "factor mult"},
	},
	required: [][]role{{roleFrom}, {roleTo}},
	example:  "from,to,cost,capacity",
}

var calvinLayout = layout{
	headings: append(slices.Clone(arcLayout.headings[:6]), heading{role: rolePiece}, heading{role: roleAmplitude}),
	required: arcLayout.required,
}

var nodeLayout = layout{
	name: "node table",
	headings: []heading{
		{roleNode, "nodes name id nodename nodeid vertex location site", "label city place"},
		{roleSupply, "supplies netsupply", "balance b"},
		{roleDemand, "demands netdemand", "requirement"},
		{roleSense, senseSynonyms, ""},
	},
	required: [][]role{{roleNode}, {roleSupply, roleDemand}},
	example:  "node,supply",
}

var limitLayout = layout{
	name: "limit table",
	headings: []heading{
		{roleName, "constraint row resource limitname constraintname id", "column label"},
		{roleSense, senseSynonyms + " type direction sign", ""},
		{roleLimit, "limits rhs righthandside bound value amount", "total"},
	},
	required: [][]role{{roleName}, {roleSense}, {roleLimit}},
	example:  "name,sense,limit",
}

// match returns the role that a heading's key names, and how surely.
func (l *layout) match(key string) (role, fit) {
	for _, h := range l.headings {
		switch {
		case key == string(h.role):
			return h.role, fitExact
		case hasWord(h.synonyms, key):
			return h.role, fitSynonym
		case hasWord(h.guesses, key):
			return h.role, fitGuess
		}
	}
	return "", fitNone
}

func hasWord(list, word string) bool {
	for w := range strings.FieldsSeq(list) {
		if w == word {
			return true
		}
	}
	return false
}

// accepts reports whether a row of these cells is a header.
func (l *layout) accepts(cells [][]byte) bool {
	found := map[role]bool{}
	for _, c := range cells {
		if len(c) > 0 {
			r, _ := l.match(headingKey(string(c)))
			found[r] = true
		}
	}
	for _, group := range l.required {
		if !slices.ContainsFunc(group, func(r role) bool { return found[r] }) {
			return false
		}
	}
	return true
}

// headingKey reduces a heading to what matters, so that "Unit Cost ($/t)" is "unitcost".
func headingKey(heading string) string {
	if strings.HasSuffix(heading, ")") || strings.HasSuffix(heading, "]") {
		if unit := strings.IndexAny(heading, "(["); unit > 0 {
			heading = heading[:unit]
		}
	}
	return fold(heading)
}

// fold drops case, spacing and the punctuation that stands for it.
func fold(text string) string {
	return strings.Map(func(r rune) rune {
		if isBlank(r) || strings.ContainsRune("_-.:*#", r) || unicode.Is(unicode.Sc, r) {
			return -1
		}
		return unicode.ToLower(r)
	}, text)
}
