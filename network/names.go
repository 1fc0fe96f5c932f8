package network

import (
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
// prefix lengthened until no default name is also a given one.
func sealNames(names lp.Names, count int, prefix, kind string) (lp.Names, error) {
	names = lp.Names{Prefix: prefix, Text: slices.Clip(names.Text), End: slices.Clip(names.End)}
	owner := make(map[string]int, min(len(names.End), len(names.Text)))
	text, from := string(names.Text), uint32(0)
	for i, to := range names.End {
		name := text[from:to]
		if name == "" {
			continue
		}
		if earlier, taken := owner[name]; taken {
			return names, fmt.Errorf("network: %s %d and %d are both named %q", kind, earlier, i, name)
		}
		owner[name], from = i, to
	}
	for len(owner) < count && clashes(&names, count, owner) {
		names.Prefix += "_"
	}
	return names, nil
}

func clashes(names *lp.Names, count int, given map[string]int) bool {
	for name := range given {
		if findDefaultName(names, count, name) >= 0 {
			return true
		}
	}
	return false
}
