package report

import (
	"fmt"
	"io"
	"slices"
	"strconv"
	"strings"
	"unicode/utf8"

	"github.com/sideflow/sideflow/bench/internal/runner"
)

var markdownColumns = [...]struct {
	heading string
	numeric bool
}{
	{"Model", false}, {"Rows", true}, {"Columns", true}, {"Fastest peer", false},
	{"Peer, s", true}, {"sideflow, s", true}, {"Ratio", true}, {"Answer", false},
}

type markdownRow [len(markdownColumns)]string

// Markdown writes each model beside its fastest peer, the geometric means, and then notes
// on the peers. The columns are padded, so that a terminal shows them well too.
func Markdown(w io.Writer, results []Result) error {
	var rows []markdownRow
	for _, r := range results {
		peer, peerTime := "-", "-"
		if rival, found := r.Rival(); found {
			peerTime = Time(rival)
			peer = rival.Solver
			if !rival.Answered() {
				peer = "none finished"
			}
		}
		rows = append(rows, markdownRow{
			plain(r.Name), strconv.Itoa(r.Input.Rows), strconv.Itoa(r.Input.Columns), peer,
			peerTime, Time(r.Ours), r.Ratio().String(), verdict(r),
		})
	}
	for _, m := range means(results) {
		rows = append(rows, markdownRow{
			0: "**Geometric mean, " + m.group + "**", 6: "**" + m.ratio.String() + "**",
			7: fmt.Sprintf("%d of %d", m.count, m.models),
		})
	}
	_, err := io.WriteString(w, padded(rows)+notes(results))
	return err
}

func padded(rows []markdownRow) string {
	var headings markdownRow
	for k, column := range markdownColumns {
		headings[k] = column.heading
	}
	rows = slices.Insert(rows, 0, headings, markdownRow{})
	lines := make([]string, len(rows))
	for k, column := range markdownColumns {
		width := 0
		for _, row := range rows {
			width = max(width, utf8.RuneCountInString(row[k]))
		}
		rule := &rows[1][k]
		*rule = strings.Repeat("-", width)
		layout := "| %-*s "
		if column.numeric {
			*rule = (*rule)[1:] + ":"
			layout = "| %*s "
		}
		for i, row := range rows {
			lines[i] += fmt.Sprintf(layout, width, row[k])
		}
	}
	return strings.Join(lines, "|\n") + "|\n"
}

// notes names the peers' releases, and each peer that has no time for a model.
func notes(results []Result) string {
	var versions, lines []string
	for _, r := range results {
		for _, peer := range r.Peers {
			if peer.Version != "" {
				versions = append(versions, peer.Version)
			}
			switch peer.Status {
			case runner.LeftOut:
				lines = append(lines, fmt.Sprintf("- %s: %s is left out: %s.\n", plain(r.Name), peer.Solver, peer.Reason))
			case runner.Failed:
				lines = append(lines, fmt.Sprintf("- %s: %s failed: %s\n", plain(r.Name), peer.Solver, plain(peer.Reason)))
			}
		}
	}
	text := ""
	if len(versions) > 0 {
		slices.Sort(versions)
		text += "\nPeers: " + plain(strings.Join(slices.Compact(versions), ", ")) + ".\n"
	}
	if len(lines) > 0 {
		text += "\n" + strings.Join(lines, "")
	}
	return text
}

// plain keeps text from being read as markup.
var plain = strings.NewReplacer(
	`\`, `\\`, "|", `\|`, "*", `\*`, "_", `\_`, "`", "\\`", "[", `\[`, "<", `\<`, "&", `\&`, "~", `\~`, "\n", " ", "\r", " ",
).Replace
