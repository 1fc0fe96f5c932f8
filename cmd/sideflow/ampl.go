package main

import (
	"context"
	"fmt"
	"io"
	"os"
	"regexp"
	"strings"

	"github.com/sideflow/sideflow/encoding/nl"
	"github.com/sideflow/sideflow/network"
)

const (
	amplFlag            = "-AMPL"
	amplOptionsVariable = "sideflow_options"
)

// amplOptions holds each option under the names that other solvers have made usual,
// in lower case and without underscores.
var amplOptions = map[string]func(*toolSolve, string) error{
	"timelimit": (*toolSolve).setTimeLimit,
	"timelim":   (*toolSolve).setTimeLimit,
	"maxtime":   (*toolSolve).setTimeLimit,
	"seconds":   (*toolSolve).setTimeLimit,
	"sec":       (*toolSolve).setTimeLimit,
	"threads":   (*toolSolve).setThreads,
	"gap":       (*toolSolve).setGap,
	"mipgap":    (*toolSolve).setGap,
	"miprelgap": (*toolSolve).setGap,
	"ratiogap":  (*toolSolve).setGap,
	"mipgapabs": (*toolSolve).setAbsoluteGap,
	"absmipgap": (*toolSolve).setAbsoluteGap,
	"mipabsgap": (*toolSolve).setAbsoluteGap,
	"method":    (*toolSolve).setMethod,
	"presolve":  (*toolSolve).setPresolve,
	"relax":     (*toolSolve).setRelax,
	"outlev":    (*toolSolve).setLogLevel,
	"wantsol":   func(*toolSolve, string) error { return nil }, // the file is always written
}

// answerAMPL serves "STUB[.nl] -AMPL [key=value…]". Once the header is read, every
// failure goes into STUB.sol, which is where the tools look for it.
func answerAMPL(ctx context.Context, stdout io.Writer, args []string) error {
	stub := amplStub(args[0])
	header, err := readHeader(stub + ".nl")
	if err != nil {
		return err
	}
	var files outputs
	if err := files.add(stub + ".sol"); err != nil {
		return err
	}
	solution, message := solveForAMPL(ctx, stub+".nl", args[2:])
	message = signed(message)
	return deliver(files, stdout, message, func(w io.Writer) error { return nl.WriteSolution(w, header, solution, message) })
}

// amplStub returns the model's path without ".nl". A stub may itself end in that.
func amplStub(path string) string {
	if _, err := os.Stat(path + ".nl"); err == nil {
		return path
	}
	return strings.TrimSuffix(path, ".nl")
}

func readHeader(path string) (*nl.Header, error) {
	file, err := openInput(path)
	if err != nil {
		return nil, err
	}
	defer func() { _ = file.Close() }()
	header, err := nl.ReadHeader(file)
	return header, fileError(path, err)
}

// solveForAMPL returns the solution, which is nil after a failure, and a message.
func solveForAMPL(ctx context.Context, path string, options []string) (*network.Solution, string) {
	t := newToolSolve()
	// The command line comes last, so that it wins.
	ignored, err := t.setAMPLOptions(os.Getenv(amplOptionsVariable) + " " + strings.Join(options, " "))
	if err != nil {
		return nil, err.Error()
	}
	a, err := t.solveFile(ctx, path)
	if err != nil {
		return nil, err.Error()
	}
	if len(ignored) > 0 {
		return a.solution, fmt.Sprintf("(unknown options ignored: %s) %s", strings.Join(ignored, ", "), outcome(a))
	}
	return a.solution, outcome(a)
}

// amplOption matches "key=value" with any blanks and quotes, "key 12", and a lone key.
var amplOption = regexp.MustCompile(`([^\s=]+)(?:\s*=\s*("[^"]*"|'[^']*'|\S*)|\s+([-+.\d]\S*|auto\b|primal\b|dual\b))?`)

// setAMPLOptions applies the options in text, and returns the names that it does not know.
func (t *toolSolve) setAMPLOptions(text string) (ignored []string, err error) {
	seen := map[string]bool{} // Pyomo gives each option twice
	for _, match := range amplOption.FindAllStringSubmatch(text, -1) {
		name := match[1]
		key := strings.NewReplacer("_", "", "-", "").Replace(strings.ToLower(name))
		value := strings.Trim(match[2]+match[3], `"'`)
		if key == "relax" && match[0] == name {
			value = "1"
		}
		set, known := amplOptions[key]
		switch {
		case known:
			if err := set(t, value); err != nil {
				return nil, fmt.Errorf("the option %s cannot be %q: %w", name, value, err)
			}
		case !seen[key]:
			ignored = append(ignored, name)
		}
		seen[key] = true
	}
	return ignored, nil
}
