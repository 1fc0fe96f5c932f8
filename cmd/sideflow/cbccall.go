package main

import (
	"fmt"
	"slices"
	"strconv"
	"strings"
)

// cbcCall is what a command line in Cbc's style asks for.
type cbcCall struct {
	*toolSolve
	model, solution   string
	minimize          bool
	linear, branching bool // which kinds of solve it names
	printRows         bool
}

// cbcWord is a word of Cbc's command line. Cbc takes it in any case, after any
// dashes, and cut short as far as the "!".
type cbcWord struct {
	spelling string
	hasValue bool
	apply    func(c *cbcCall, value string) error // nil if it means nothing here
}

var cbcWords = []cbcWord{
	{"import!", true, (*cbcCall).setModel},
	{"solu!tion", true, (*cbcCall).setSolution},
	{"printi!ngoptions", true, (*cbcCall).setPrinting},
	{"max!imize", false, (*cbcCall).setMaximize},
	{"max!imise", false, (*cbcCall).setMaximize},
	{"min!imize", false, (*cbcCall).setMinimize},
	{"min!imise", false, (*cbcCall).setMinimize},
	{"sec!onds", true, (*cbcCall).setTimeLimit},
	{"thread!s", true, (*cbcCall).setCbcThreads},
	{"ratio!gap", true, (*cbcCall).setGap},
	{"allow!ablegap", true, (*cbcCall).setAbsoluteGap},
	{"presolve!", true, (*cbcCall).setCbcPresolve},
	{"branch!andcut", false, (*cbcCall).setBranching},
	{"solv!e", false, (*cbcCall).setBranching},
	{"initials!olve", false, linearSolve("auto")},
	{"barr!ier", false, linearSolve("auto")},
	{"primals!implex", false, linearSolve("primal")},
	{"duals!implex", false, linearSolve("dual")},
	// PuLP sends these unasked, or to tune Cbc's own search.
	{"timem!ode", true, nil},
	{"mips!tart", true, nil},
	{"strong!branching", true, nil},
	{"cuts!onoff", true, nil},
	{"gomory!cuts", true, nil},
	{"knapsack!cuts", true, nil},
	{"probing!cuts", true, nil},
	{"log!level", true, nil},
	{"quit!", false, nil},
}

func findCbcWord(arg string) (cbcWord, bool) {
	arg, _, _ = strings.Cut(strings.ToLower(strings.TrimLeft(arg, "-")), "=")
	for _, word := range cbcWords {
		shortest, rest, _ := strings.Cut(word.spelling, "!")
		if strings.HasPrefix(arg, shortest) && strings.HasPrefix(shortest+rest, arg) {
			return word, true
		}
	}
	return cbcWord{}, false
}

func isCbcWord(arg, start string) bool {
	word, found := findCbcWord(arg)
	return found && strings.HasPrefix(word.spelling, start)
}

// isCbcCall reports whether the arguments start with a model and ask for a solution file.
func isCbcCall(args []string) bool {
	startsWithModel := !strings.HasPrefix(args[0], "-") || isCbcWord(args[0], "import")
	return startsWithModel && slices.ContainsFunc(args[1:], func(arg string) bool { return isCbcWord(arg, "solu") })
}

func (c *cbcCall) setModel(path string) error {
	c.model = path
	return nil
}

func (c *cbcCall) setSolution(path string) error {
	c.solution = path
	return nil
}

func (c *cbcCall) setPrinting(what string) error {
	c.printRows = what == "all" || what == "rows"
	return nil
}

func (c *cbcCall) setCbcPresolve(how string) error {
	c.noPresolve = how == "off"
	return nil
}

func (c *cbcCall) setMaximize(string) error {
	c.maximize, c.minimize = true, false
	return nil
}

func (c *cbcCall) setMinimize(string) error {
	c.maximize, c.minimize = false, true
	return nil
}

func (c *cbcCall) setBranching(string) error {
	c.branching = true
	return nil
}

func linearSolve(method string) func(*cbcCall, string) error {
	return func(c *cbcCall, _ string) error {
		c.linear = true
		return c.setMethod(method)
	}
}

// setCbcThreads drops the hundreds, in which Cbc keeps a mode.
func (c *cbcCall) setCbcThreads(text string) error {
	err := c.setThreads(text)
	c.threads %= 100
	return err
}

func parseCbcCall(args []string) (*cbcCall, error) {
	c := &cbcCall{toolSolve: newToolSolve()}
	if !isCbcWord(args[0], "import") {
		c.model = args[0]
		args = args[1:]
	}
	for len(args) > 0 {
		name, value, joined := strings.Cut(args[0], "=")
		args = args[1:]
		word, known := findCbcWord(name)
		if !known {
			warn(fmt.Sprintf("the option %s is ignored", name))
			word.hasValue = len(args) > 0 && isCbcValue(args[0])
		}
		if word.hasValue && !joined {
			if len(args) == 0 {
				return nil, usagef("%s needs a value", name)
			}
			value = args[0]
			args = args[1:]
		}
		if word.apply == nil {
			continue
		}
		if err := word.apply(c, value); err != nil {
			return nil, usagef("%s cannot be %q: %v", name, value, err)
		}
	}
	if c.solution == "" {
		return nil, usagef("solution needs a file's name")
	}
	c.relax = c.linear && !c.branching
	return c, nil
}

// isCbcValue reports whether what follows an unknown word belongs to it.
func isCbcValue(arg string) bool {
	_, isWord := findCbcWord(arg)
	_, err := strconv.ParseFloat(arg, 64)
	return err == nil || !isWord && !strings.HasPrefix(arg, "-")
}
