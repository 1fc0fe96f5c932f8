package report

import (
	"bytes"
	"encoding/csv"
	"fmt"
	"io"
	"math"
	"strconv"
	"text/tabwriter"

	"github.com/sideflow/sideflow/bench/internal/runner"
)

// Table writes a line for each model, beside its fastest peer, and then the geometric means.
func Table(w io.Writer, results []Result) error {
	var text bytes.Buffer
	text.WriteString("model\trows\tcolumns\tsolve s\tread s\tpivots\tMB\tfastest peer\tsolve s\tread s\tpivots\tMB\tratio\tanswer\n")
	for _, r := range results {
		peer := "-\t-\t-\t-\t-"
		if rival, found := r.Rival(); found {
			peer = rival.Solver + "\t" + figures(rival)
		}
		fmt.Fprintf(&text, "%s\t%d\t%d\t%s\t%s\t%s\t%s\n",
			r.Name, r.Input.Rows, r.Input.Columns, figures(r.Ours), peer, r.Ratio(), verdict(r))
	}
	text.WriteString("\n")
	for _, m := range means(results) {
		fmt.Fprintf(&text, "geometric mean, %s\t%s\tover %d of %d\n", m.group, m.ratio, m.count, m.models)
	}
	aligned := tabwriter.NewWriter(w, 0, 0, 2, ' ', 0)
	if _, err := text.WriteTo(aligned); err != nil {
		return err
	}
	return aligned.Flush()
}

// mean is the geometric mean of a group, of whose models count have a ratio.
type mean struct {
	group         string
	ratio         Ratio
	count, models int
}

// means returns that of each group that has one and, for several groups, that of all.
func means(results []Result) (found []mean) {
	add := func(group string, members []Result) {
		if ratio, count := geometricMean(members); count > 0 {
			found = append(found, mean{group, ratio, count, len(members)})
		}
	}
	groups := byGroup(results)
	for _, group := range groups {
		add(group[0].Group, group)
	}
	if len(groups) > 1 {
		add("all", results)
	}
	return found
}

// Time describes a run's solving time in seconds, or its lack of one.
func Time(run runner.Run) string {
	if !run.Timed() {
		return string(run.Status)
	}
	relation := ""
	switch {
	case run.Status == runner.Stopped:
		relation = ">"
	case run.TooShort:
		relation = "<"
	}
	return relation + significant(run.Seconds, 3)
}

// significant writes x with at least that many digits, and no exponent.
func significant(x float64, digits int) string {
	if x == 0 {
		return "0"
	}
	decimals := max(0, digits-1-int(math.Floor(math.Log10(x))))
	return strconv.FormatFloat(x, 'f', decimals, 64)
}

func figures(run runner.Run) string {
	return Time(run) + "\t" + figure(run.ReadSeconds, 3, "-") + "\t" +
		figure(float64(run.Pivots), 0, "-") + "\t" + figure(megabytes(run), 0, "-")
}

func figure(value float64, decimals int, unknown string) string {
	if value == 0 {
		return unknown
	}
	return strconv.FormatFloat(value, 'f', decimals, 64)
}

func megabytes(run runner.Run) float64 { return float64(run.PeakBytes) / 1e6 }

func verdict(r Result) string {
	switch rival, _ := r.Rival(); {
	case !r.Ours.Answered():
		return string(r.Ours.Status)
	case len(r.Problems()) > 0:
		return "DISAGREES"
	case rival.Answered():
		return "agrees"
	}
	return "unconfirmed"
}

// CSV writes a record for every run. A figure that is not known is left empty.
func CSV(w io.Writer, results []Result) error {
	records := [][]string{{
		"model", "rows", "columns", "solver", "status", "objective",
		"solve_seconds", "read_seconds", "pivots", "peak_bytes", "ratio_bound", "ratio", "reason",
	}}
	for _, r := range results {
		for i, run := range append([]runner.Run{r.Ours}, r.Peers...) {
			var objective, bound, times string
			if run.Status == runner.Optimal {
				objective = strconv.FormatFloat(run.Objective, 'g', -1, 64)
			}
			if q := ratio(run, r.Ours); i > 0 && q.known() && !r.Ours.Contradicts(run) {
				bound = q.relation()
				times = figure(q.Value, 4, "")
			}
			records = append(records, []string{
				r.Name, strconv.Itoa(r.Input.Rows), strconv.Itoa(r.Input.Columns), run.Solver, string(run.Status), objective,
				figure(run.Seconds, 6, ""), figure(run.ReadSeconds, 6, ""),
				figure(float64(run.Pivots), 0, ""), figure(float64(run.PeakBytes), 0, ""), bound, times, run.Reason,
			})
		}
	}
	return csv.NewWriter(w).WriteAll(records)
}
