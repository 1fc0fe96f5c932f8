package network

import (
	"cmp"
	"fmt"
	"slices"
	"strconv"
	"strings"

	"github.com/sideflow/sideflow/internal/lp"
)

// findName returns which of the count entries goes by name, or −1.
func findName(names *lp.Names, count int, name string) int {
	if name == "" {
		return -1
	}
	for i := range names.End {
		if string(names.Given(i)) == name {
			return i
		}
	}
	return findDefaultName(names, count, name)
}

// findDefaultName is findName among the entries that were given no name.
func findDefaultName(names *lp.Names, count int, name string) int {
	digits, ok := strings.CutPrefix(name, names.Prefix)
	if !ok || digits == "" || digits[0] < '1' || digits[0] > '9' {
		return -1
	}
	n, err := strconv.Atoi(digits)
	if err != nil || n > count || len(names.Given(n-1)) > 0 {
		return -1
	}
	return n - 1
}

// sealNames returns the names of count entries as a model holds them, with the
// prefix lengthened until no default name is also a given one. They begin with
// the names in checked, which are known to differ.
func sealNames(names, checked lp.Names, count int, prefix, kind string) (lp.Names, error) {
	names = lp.Names{Prefix: cmp.Or(checked.Prefix, prefix), Text: slices.Clip(names.Text), End: slices.Clip(names.End)}
	repeated := func(first, second int) error {
		return fmt.Errorf("network: %s %d and %d are both named %q", kind, first, second, names.Given(second))
	}
	text := string(names.Text[len(checked.Text):])
	old := len(checked.End)
	owner := make(map[string]int, min(len(names.End)-old, len(text)))
	for i := old; i < len(names.End); i++ {
		name := text[:len(names.Given(i))]
		text = text[len(name):]
		if name == "" {
			continue
		}
		if earlier, taken := owner[name]; taken {
			return names, repeated(earlier, i)
		}
		owner[name] = i
	}
	for i := 0; i < old && len(owner) > 0; i++ {
		if later, taken := owner[string(names.Given(i))]; taken {
			return names, repeated(i, later)
		}
	}
	for len(owner) < count && clashes(&names, count) {
		names.Prefix += "_"
	}
	return names, nil
}

func clashes(names *lp.Names, count int) bool {
	for i := range names.End {
		if findDefaultName(names, count, string(names.Given(i))) >= 0 {
			return true
		}
	}
	return false
}
