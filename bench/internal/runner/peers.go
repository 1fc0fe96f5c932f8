package runner

import (
	"cmp"
	"context"
	_ "embed"
	"errors"
	"fmt"
	"math"
	"os"
	"os/exec"
	"path/filepath"
	"strconv"
	"strings"

	"github.com/sideflow/sideflow/encoding"
)

//go:embed lemon/driver.cc
var lemonSource string

// PeerNames lists the peers, the likely winners first so that the rest can be cut short.
func PeerNames() []string {
	return []string{
		"lemon-scaling", "lemon-simplex", "clp-dual", "highs-ipm", "clp-barrier", "highs-simplex", "clp-primal", "glpsol", "gonum",
		"highs-mip", "cbc",
	}
}

// Peer readies one of PeerNames, and may leave files in the folder scratch.
// If the peer is missing, the error says how to install it.
func Peer(ctx context.Context, name, scratch string) (Solver, error) {
	program, method, _ := strings.Cut(name, "-")
	branches := program == "cbc" || method == "mip"
	s := Solver{Name: name, accepts: func(in Input) bool { return in.Format == encoding.MPS && in.Whole == branches }}
	switch program {
	case "lemon":
		driver, err := compileLEMON(ctx, scratch)
		s.accepts = func(in Input) bool { return in.Format == encoding.MinCostFlow }
		s.objection = func(in Input) string { return lemonObjection(in.Traits, method) }
		s.parse = parseJSON
		s.command = func(in Input, limit float64) []string { return []string{driver, method, in.Path, decimal(limit)} }
		return s, err
	case "clp":
		s.parse = parseClp
		s.stopwatch = clpStopwatch
		s.command = func(in Input, limit float64) []string { return clpCommand(method, in, limit) }
		return s, cmp.Or(installed(program, "apt-get install coinor-clp"), installed("stdbuf", "Clp is timed through it: install coreutils"))
	case "cbc":
		s.parse = parseCbc
		s.stopwatch = cbcStopwatch
		s.command = cbcCommand
		return s, cmp.Or(installed(program, "apt-get install coinor-cbc"), installed("stdbuf", "Cbc is timed through it: install coreutils"))
	case "highs":
		options := filepath.Join(scratch, name+".options")
		settings := "solve_relaxation = true\nsolver = " + method
		s.parse = parseHiGHS
		s.stopwatch = highsStopwatch
		if branches {
			settings = "mip_rel_gap = " + decimal(wholeGap)
			s.parse = parseHiGHSSearch
			s.stopwatch = highsSearchStopwatch
		}
		s.command = func(in Input, limit float64) []string {
			return []string{program, "--options_file", options, "--time_limit", decimal(limit), in.Path}
		}
		if err := installed(program, "brew install highs, or conda install -c conda-forge highs"); err != nil {
			return s, err
		}
		return s, os.WriteFile(options, []byte(highsOptions+settings+"\n"), 0o600)
	case "glpsol":
		s.accepts = func(in Input) bool { return !in.Whole }
		s.objection = glpkObjection
		s.parse = parseGLPK
		s.stopwatch = glpkStopwatch
		s.command = glpkCommand
		return s, installed(program, "apt-get install glpk-utils")
	case "gonum":
		s.accepts = func(in Input) bool { return !in.Whole && in.Rows+in.Columns <= gonumLargest }
		s.parse = parseJSON
		s.command = func(in Input, limit float64) []string {
			return job{Task: taskGonum, Path: in.Path, Limit: limit, Relax: true}.command()
		}
		return s, nil
	}
	return Solver{}, fmt.Errorf("no peer is called %q", name)
}

// highsOptions keeps HiGHS from writing a log into the working folder.
const highsOptions = "log_file = " + os.DevNull + "\nthreads = 1\nparallel = off\n"

// clpCommand has Clp print each line at once, which it does not do into a pipe. Its
// barrier ends with a crossover to a vertex.
func clpCommand(method string, in Input, limit float64) []string {
	if method != "barrier" {
		method += "Simplex"
	}
	return []string{"stdbuf", "-oL", "clp", in.Path, "-seconds", decimal(limit), "-" + method}
}

// cbcCommand leaves Cbc its default of one thread.
func cbcCommand(in Input, limit float64) []string {
	return []string{"stdbuf", "-oL", "cbc", in.Path, "-seconds", decimal(limit), "-ratioGap", decimal(wholeGap), "-solve"}
}

func glpkCommand(in Input, limit float64) []string {
	format := "--freemps"
	if in.Format == encoding.MinCostFlow {
		format = "--mincost"
	}
	return []string{"glpsol", format, in.Path, "--nomip", "--tmlim", decimal(math.Ceil(limit))}
}

func decimal(x float64) string { return strconv.FormatFloat(x, 'f', -1, 64) }

func installed(program, remedy string) error {
	if _, err := exec.LookPath(program); err != nil {
		return fmt.Errorf("%s is missing (%s)", program, remedy)
	}
	return nil
}

func compileLEMON(ctx context.Context, scratch string) (string, error) {
	driver := filepath.Join(scratch, "lemon-driver.exe") // Windows needs the suffix, and others ignore it.
	if _, err := exec.LookPath(driver); err == nil {
		return driver, nil
	}
	// Some compilers for ARM refuse -march=native.
	for _, tuning := range []string{"-march=native", "-mcpu=native"} {
		cmd := exec.CommandContext(ctx, "g++", "-std=c++17", "-O3", "-DNDEBUG", tuning, "-pthread", "-o", driver, "-x", "c++", "-")
		cmd.Stdin = strings.NewReader(lemonSource)
		if cmd.Run() == nil {
			return driver, nil
		}
	}
	return "", errors.New("LEMON is missing, or its driver does not compile (apt-get install liblemon-dev g++)")
}
