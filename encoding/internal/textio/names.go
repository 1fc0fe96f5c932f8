package textio

import (
	"errors"
	"fmt"
	"strconv"
	"unicode/utf8"

	"github.com/sideflow/sideflow/internal/lp"
)

var errTooManyNames = errors.New("the model has more rows, columns or text in its names than can be held")

// CheckRoom returns the limit, if any, that appending name to names would pass.
func CheckRoom(names *lp.Names, name []byte) error {
	switch {
	case len(name) > MaxName:
		return fmt.Errorf("the name %s is longer than the limit of %d bytes", Quote(name), MaxName)
	case len(names.End) >= MaxCount || len(names.Text) > MaxNameBytes-len(name):
		return errTooManyNames
	}
	return nil
}

// NameRule says which names a format can hold.
type NameRule struct {
	// MaxLength is the longest name in bytes. It must be at least 32.
	MaxLength int
	// Char reports whether a byte may stand in a name. It must take ASCII
	// letters, digits and the underscore.
	Char func(c byte) bool
	// Reserved, if not nil, reports a name that is barred although its bytes are
	// not. It must pass any name that starts with an underscore.
	Reserved func(name []byte) bool
}

// Renaming is a list of names that a format can hold, all different.
type Renaming struct {
	// Names has an entry for each name, default names included.
	Names lp.Names
	// Replaced counts the given names that had to change.
	Replaced int

	rule    NameRule
	taken   *Index
	example string
	serial  int // the last number used to part two names
}

// Rename returns the first count of names in a form that rule allows. A name
// that fits stays as it is, unless an earlier one is the same.
func Rename(names *lp.Names, count int, rule NameRule) *Renaming {
	r := &Renaming{Names: lp.Names{Prefix: names.Prefix}, rule: rule, taken: NewIndex(&lp.Names{})}
	// The names that stay are claimed first, so that no replacement takes one.
	stays := make([]bool, count)
	for i := range stays {
		if name := names.Given(i); rule.allows(name) {
			_, stays[i] = r.taken.Add(name)
		}
	}
	var scratch []byte
	for i := range stays {
		name := names.Given(i)
		switch {
		case stays[i]:
			r.Names.Append(name)
		case len(name) == 0:
			scratch = strconv.AppendInt(append(scratch[:0], names.Prefix...), int64(i+1), 10)
			r.Names.Append(r.Fresh(scratch))
		default:
			fresh := r.Fresh(name)
			r.Names.Append(fresh)
			r.Replaced++
			if r.Replaced == 1 {
				r.example = Quote(name) + " is now " + Quote(fresh)
			}
		}
	}
	return r
}

// Fresh returns an allowed name, as near to wish as can be, that differs from
// all in the list and from every earlier result.
func (r *Renaming) Fresh(wish []byte) []byte {
	stem := wish
	if !r.rule.allows(stem) {
		stem = r.rule.repair(stem)
	}
	const suffixRoom = 12
	for name := stem; ; {
		if r.rule.allows(name) {
			if number, added := r.taken.Add(name); added {
				return r.taken.names.Given(number)
			}
		}
		r.serial++
		name = fmt.Appendf(nil, "%s_%d", stem[:min(len(stem), r.rule.MaxLength-suffixRoom)], r.serial)
	}
}

// Report warns, if names were replaced and warn is not nil. The kind is what
// they name, such as "row".
func (r *Renaming) Report(warn func(string), kind, format string) {
	if r.Replaced > 0 && warn != nil {
		warn(fmt.Sprintf("replaced %d of the %s names, which %s cannot hold: %s", r.Replaced, kind, format, r.example))
	}
}

func (rule NameRule) allows(name []byte) bool {
	for _, c := range name {
		if !rule.Char(c) {
			return false
		}
	}
	return len(name) > 0 && len(name) <= rule.MaxLength && (rule.Reserved == nil || !rule.Reserved(name))
}

// repair puts an underscore for each barred character, and before a reserved name.
func (rule NameRule) repair(name []byte) []byte {
	repaired := make([]byte, 1, len(name)+1)
	repaired[0] = '_'
	for _, c := range name {
		if rule.Char(c) {
			repaired = append(repaired, c)
		} else if utf8.RuneStart(c) {
			repaired = append(repaired, '_')
		}
	}
	if plain := repaired[1:min(len(repaired), rule.MaxLength+1)]; rule.allows(plain) {
		return plain
	}
	return repaired[:min(len(repaired), rule.MaxLength)]
}

// Objective returns a name for the objective that no row in the list has, and
// warns if that is not the one given.
func (r *Renaming) Objective(given string, warn func(string)) []byte {
	if given == "" {
		return r.Fresh([]byte("obj"))
	}
	name := r.Fresh([]byte(given))
	if string(name) != given && warn != nil {
		warn(fmt.Sprintf("replaced the objective's name: %s is now %s", Quote([]byte(given)), Quote(name)))
	}
	return name
}
