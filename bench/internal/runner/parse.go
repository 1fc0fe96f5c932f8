package runner

import (
	"encoding/json"
	"regexp"
	"strconv"
	"strings"
)

// number returns the last number that the pattern's group captures, or zero.
func (t *transcript) number(pattern string) float64 {
	matches := regexp.MustCompile("(?m)"+pattern).FindAllSubmatch(t.text.Bytes(), -1)
	if len(matches) == 0 {
		return 0
	}
	value, _ := strconv.ParseFloat(string(matches[len(matches)-1][1]), 64)
	return value
}

// status returns the meaning of the last phrase printed, or "" if none was.
func (t *transcript) status(meanings map[string]Status) Status {
	var status Status
	text := t.text.String()
	latest := -1
	for phrase, meaning := range meanings {
		if at := strings.LastIndex(text, phrase); at > latest {
			status = meaning
			latest = at
		}
	}
	return status
}

// parseJSON understands this program's workers and its LEMON driver.
func parseJSON(t *transcript) Run {
	var run Run
	if json.Unmarshal([]byte(t.lastLine()), &run) != nil {
		return Run{}
	}
	return run
}

func parseClp(t *transcript) Run {
	return Run{
		Status: t.status(map[string]Status{
			"Optimal objective": Optimal, "PrimalInfeasible objective": Infeasible,
			"DualInfeasible objective": Unbounded, "Stopped objective": Stopped,
		}),
		Objective:   t.number(`objective (\S+) - \d+ iterations`),
		Pivots:      int(t.number(` - (\d+) iterations`)),
		Seconds:     t.number(`iterations time ([0-9.]+)`),
		ReadSeconds: t.number(`imported from .* in (\S+) seconds`),
	}
}

func parseHiGHS(t *transcript) Run {
	return Run{
		Status: t.status(map[string]Status{
			": Optimal": Optimal, ": Infeasible": Infeasible, ": Unbounded": Unbounded, ": Time limit reached": Stopped,
		}),
		Objective: t.number(`^Objective value\s*:\s*(\S+)`),
		Pivots:    int(t.number(`^Simplex\s+iterations:\s*(\d+)`) + t.number(`^Crossover\s+iterations:\s*(\d+)`)),
		Seconds:   t.number(`^HiGHS run time\s*:\s*(\S+)`),
	}
}

// parseGLPK times the messages, because GLPK's own figure is in tenths of a second.
func parseGLPK(t *transcript) Run {
	const resolution = 0.001 // closer messages may arrive together
	read := t.arrival("were read")
	return Run{
		Status: t.status(map[string]Status{
			"OPTIMAL LP SOLUTION": Optimal, "OPTIMAL SOLUTION": Optimal, "NO PRIMAL FEASIBLE": Infeasible,
			"UNBOUNDED PRIMAL": Unbounded, "TIME LIMIT EXCEEDED": Stopped,
		}),
		Objective:   t.number(`obj =\s*(\S+)`),
		Pivots:      int(t.number(`(\d+): obj =`)),
		Seconds:     max(resolution, t.arrival("Time used")-read),
		ReadSeconds: read,
	}
}
