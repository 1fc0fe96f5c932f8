package nl

import (
	"errors"
	"io"
	"strconv"
	"strings"

	"github.com/sideflow/sideflow/encoding/internal/textio"
	"github.com/sideflow/sideflow/network"
)

// resultCodes holds AMPL's solve_result_num for each status but the failures.
var resultCodes = map[network.Status]int{network.Optimal: 0, network.Infeasible: 200, network.Unbounded: 300, network.Stopped: 400}

const (
	failedCode = 500
	// longestMessage fits the line that AMPL's library reads at once.
	longestMessage = 500
)

// WriteSolution writes the .sol file that answers the model with header h: a
// message for the user, any duals and values, and a result code. That is 0 for
// optimal, 200 infeasible, 300 unbounded, 400 stopped, and otherwise 500, as for
// a nil s. The message becomes one line of at most 500 bytes.
func WriteSolution(w io.Writer, h *Header, s *network.Solution, message string) error {
	if s == nil {
		s = &network.Solution{}
	}
	if h == nil || s.Values != nil && len(s.Values) != h.columns || s.Duals != nil && len(s.Duals) != h.rows {
		return errors.New("the solution is not of the model that the header describes")
	}
	out := textio.NewOutput(w)
	integers := func(list ...int) {
		for _, n := range list {
			out.Text(strconv.Itoa(n)).EndLine()
		}
	}
	numbers := func(list ...float64) {
		var buffer [32]byte
		for _, x := range list {
			out.Text(string(textio.AppendFloat(buffer[:0], x))).EndLine()
		}
	}
	out.Text(messageLine(message, s.Status)).Text("\n\nOptions").EndLine()
	switch {
	case h.hasTolerance():
		integers(len(h.options) + 2)
		integers(h.options...)
	case len(h.options) >= 3:
		integers(len(h.options))
		integers(h.options...)
	default:
		integers(3, 1, 1, 0) // readers want at least three
	}
	integers(h.rows, len(s.Duals), h.columns, len(s.Values))
	if h.hasTolerance() {
		numbers(h.tolerance)
	}
	numbers(s.Duals...)
	numbers(s.Values...)
	code, known := resultCodes[s.Status]
	if !known {
		code = failedCode
	}
	out.Text("objno 0 ").Text(strconv.Itoa(code)).EndLine()
	return out.Flush()
}

// messageLine keeps a message from being taken for what follows it.
func messageLine(message string, status network.Status) string {
	line := strings.Join(strings.Fields(message), " ")
	if line == "" || strings.HasPrefix(line, "Options") {
		line = strings.TrimSpace(status.String() + " " + line)
	}
	if len(line) > longestMessage {
		line = line[:longestMessage-len("...")] + "..."
	}
	return strings.ToValidUTF8(line, "")
}
