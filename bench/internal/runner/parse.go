package runner

import (
	"encoding/json"
	"maps"
	"regexp"
	"slices"
	"strconv"
	"strings"
)

// last returns what the pattern's group captures in its last match, or "".
func (t *transcript) last(pattern string) string {
	matches := regexp.MustCompile("(?m)"+pattern).FindAllSubmatch(t.text.Bytes(), -1)
	if len(matches) == 0 {
		return ""
	}
	return string(matches[len(matches)-1][1])
}

// number is last for a number, or zero.
func (t *transcript) number(pattern string) float64 {
	value, _ := strconv.ParseFloat(t.last(pattern), 64)
	return value
}

func (t *transcript) version(program, pattern string) string {
	return strings.TrimSpace(program + " " + t.last(pattern))
}

// parseJSON understands this program's workers and its LEMON driver.
func parseJSON(t *transcript) Run {
	var run Run
	if json.Unmarshal([]byte(t.lastLine()), &run) != nil {
		return Run{}
	}
	return run
}

// The parsers below give a status only with the last line that they need, since a
// program may be cut off at any point. One that stops by itself has failed.

var (
	clpStopwatch   = newStopwatch(`Model was imported`, ` iterations time `)
	highsStopwatch = newStopwatch(`has \d+ rows?;`, `Model +status`)
	glpkStopwatch  = newStopwatch(`w(ere|as) read`, `Time used`)

	cbcStopwatch         = newStopwatch(` read with \d+ errors`, `Total time`)
	highsSearchStopwatch = newStopwatch(`has \d+ rows?;`, `Solving report`)
)

func parseClp(t *transcript) Run {
	meanings := map[string]Status{"Optimal": Optimal, "PrimalInfeasible": Infeasible, "DualInfeasible": Unbounded}
	return Run{
		Status:    meanings[t.last(`^(\w+) objective \S+ - \d+ iterations time `)],
		Objective: t.number(`objective (\S+) - \d+ iterations`),
		Pivots:    int(t.number(` - (\d+) iterations`)),
		Version:   t.version("Clp", `^Coin LP version ([^\s,]+)`),
	}
}

func parseHiGHS(t *transcript) Run {
	meanings := map[string]Status{"Optimal": Optimal, "Infeasible": Infeasible, "Unbounded": Unbounded}
	return Run{
		Status:    meanings[t.last(`^Model +status\s*: (\w+)\s*$(?s:.*)^HiGHS run time`)],
		Objective: t.number(`^Objective value\s*:\s*(\S+)`),
		Pivots:    int(t.number(`^Simplex\s+iterations:\s*(\d+)`) + t.number(`^Crossover\s+iterations:\s*(\d+)`)),
		Version:   t.version("HiGHS", `^Running HiGHS (\S+)`),
	}
}

// parseHiGHSSearch reads the report of an integer model, which has another form.
func parseHiGHSSearch(t *transcript) Run {
	meanings := map[string]Status{"Optimal": Optimal, "Infeasible": Infeasible, "Unbounded": Unbounded}
	status := t.last(`^ +Status +(.*\S)\s*$(?s:.*)^ +LP iterations`)
	if status != "" && meanings[status] == "" {
		return Run{Reason: status}
	}
	return Run{
		Status:    meanings[status],
		Objective: t.number(`^ +(\S+) \(objective\)`),
		Pivots:    int(t.number(`^ +LP iterations +(\d+)`)),
		Version:   t.version("HiGHS", `^Running HiGHS (\S+)`),
	}
}

func parseCbc(t *transcript) Run {
	meanings := map[string]Status{
		"Result - Optimal solution found":       Optimal,
		"Result - Problem proven infeasible":    Infeasible,
		"Result - Linear relaxation infeasible": Infeasible,
		"Problem is infeasible":                 Infeasible,
		"Problem is unbounded":                  Unbounded,
		// It says "or unbounded" too, but has by then found the relaxation bounded.
		"Pre-processing says infeasible": Infeasible,
	}
	endings := strings.Join(slices.Collect(maps.Keys(meanings)), "|")
	return Run{
		Status:    meanings[t.last(`^(`+endings+`)(?s:.*)^Total time`)],
		Objective: t.number(`^Objective value: +(\S+)`),
		Pivots:    int(t.number(`^Total iterations: +(\d+)`)),
		Version:   t.version("Cbc", `^Version: (\S+)`),
	}
}

func parseGLPK(t *transcript) Run {
	meanings := map[string]Status{
		"OPTIMAL LP SOLUTION": Optimal, "OPTIMAL SOLUTION": Optimal, "NO PRIMAL FEASIBLE": Infeasible, "UNBOUNDED PRIMAL": Unbounded,
	}
	return Run{
		Status:    meanings[t.last(`(OPTIMAL (?:LP )?SOLUTION|NO PRIMAL FEASIBLE|UNBOUNDED PRIMAL)(?s:.*)^Time used`)],
		Objective: t.number(`obj =\s*(\S+)`),
		Pivots:    int(t.number(`(\d+): obj =`)),
		Version:   t.version("GLPK", `^GLPSOL.* Solver,? v?(\S+)`),
	}
}
