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
	roleLoss      role = "loss"
	roleWhole     role = "whole"
	roleFixedCost role = "fixed cost"
	roleType      role = "type"
	roleQuantity  role = "quantity"
	rolePiece     role = "k"
	roleAmplitude role = "amplitude"
	roleNode      role = "node"
	roleSupply    role = "supply"
	roleDemand    role = "demand"
	roleSense     role = "sense"
	roleLimit     role = "limit"
)

// isNumeric reports whether the role's cells are numbers.
func (r role) isNumeric() bool {
	return !slices.Contains([]role{roleFrom, roleTo, roleName, roleWhole, roleType, rolePiece, roleNode, roleSense}, r)
}

// fit says how surely a heading names a role. Of two columns the surer is used.
type fit int

const (
	fitNone  fit = iota
	fitLast      // it serves if nothing else does
	fitGuess     // it could well mean something else, so its use gets a warning
	fitWords     // each of its words suits the role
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
	wordings []wording // for the headings that are not listed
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
		{roleCost, "costs unitcost costperunit cost/unit unitcosts arccost price unitprice", "weight"},
		{roleLower, "lowerbound lb low min minimum minflow minimumflow lowerlimit mincapacity", "lo"},
		{roleCapacity, "cap upper upperbound ub max maximum maxflow maximumflow upperlimit maxcapacity capacities", "limit up hi high"},
		{roleGain, "gains multiplier gainfactor efficiency yield", "factor mult"},
		{role: roleLoss}, {role: roleWhole}, {role: roleFixedCost},
	},
	wordings: arcWordings,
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
		{role: roleCapacity}, {role: roleFixedCost}, {role: roleType}, {role: roleQuantity},
	},
	wordings: nodeWordings,
	required: [][]role{{roleNode}, {roleSupply, roleDemand, roleCapacity, roleQuantity, roleFixedCost}},
	example:  "node,supply",
}

var limitLayout = layout{
	name: "limit table",
	headings: []heading{
		{roleName, "constraint row resource limitname constraintname id", "column label"},
		{roleSense, senseSynonyms + " type direction sign", ""},
		{roleLimit, "limits rhs righthandside bound value amount", "total"},
	},
	wordings: limitWordings,
	required: [][]role{{roleName}, {roleLimit}},
	example:  "name,sense,limit",
}

// lookUp returns the role that is listed for a heading's key, and how surely.
func (l *layout) lookUp(key string) (role, fit) {
	for _, h := range l.headings {
		switch {
		case key == fold(string(h.role)):
			return h.role, fitExact
		case hasWord(h.synonyms, key):
			return h.role, fitSynonym
		case hasWord(h.guesses, key):
			return h.role, fitGuess
		}
	}
	return "", fitNone
}

// hasWord reports whether word is in a list of words with a space between each.
func hasWord(list, word string) bool {
	if word == "" || !strings.Contains(list, word) {
		return false
	}
	for w := range strings.FieldsSeq(list) {
		if w == word {
			return true
		}
	}
	return false
}

func (l *layout) has(r role) bool {
	return slices.ContainsFunc(l.headings, func(h heading) bool { return h.role == r })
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
