package runner

import (
	"bytes"
	"regexp"
	"strings"
	"time"
)

// transcript is a process's output, with the time at which each piece arrived.
type transcript struct {
	start  time.Time
	text   bytes.Buffer
	pieces []piece
	// grew, if not nil, is called after each piece.
	grew func()
}

type piece struct {
	end     int
	seconds float64
}

func (t *transcript) Write(p []byte) (int, error) {
	t.pieces = append(t.pieces, piece{t.text.Len() + len(p), time.Since(t.start).Seconds()})
	t.text.Write(p)
	if t.grew != nil {
		t.grew()
	}
	return len(p), nil
}

// arrival returns when the pattern was first printed in full.
func (t *transcript) arrival(pattern *regexp.Regexp) (seconds float64, printed bool) {
	match := pattern.FindIndex(t.text.Bytes())
	for _, p := range t.pieces {
		if match != nil && match[1] <= p.end {
			return p.seconds, true
		}
	}
	return 0, false
}

func (t *transcript) lastLine() string {
	text := strings.TrimSpace(t.text.String())
	return text[strings.LastIndexByte(text, '\n')+1:]
}

// resolution is the shortest time between two messages that can be trusted.
const resolution = 0.001

// stopwatch times a program by two of its messages. The programs' own figures will not
// do: Clp's is processor time, HiGHS's is in hundredths of a second, and GLPK's in tenths.
type stopwatch struct{ loaded, solved *regexp.Regexp }

func newStopwatch(loaded, solved string) *stopwatch {
	return &stopwatch{regexp.MustCompile(loaded), regexp.MustCompile(solved)}
}

// enforce calls stop once the program has been solving for limit seconds: not all of
// them look at a clock. Call the result after the program has ended.
func (w *stopwatch) enforce(t *transcript, limit float64, stop func()) (release func()) {
	var timer *time.Timer
	t.grew = func() {
		if timer == nil && w.loaded.Match(t.text.Bytes()) {
			timer = time.AfterFunc(duration(limit), stop)
		}
	}
	return func() {
		if timer != nil {
			timer.Stop()
		}
	}
}

// read sets the times of a run that has an answer.
func (w *stopwatch) read(t *transcript, run *Run) {
	loaded, began := t.arrival(w.loaded)
	solved, ended := t.arrival(w.solved)
	if !began || !ended {
		run.Status = Failed
		run.Reason = "its messages do not show when it was solving"
		return
	}
	run.ReadSeconds = loaded
	run.Seconds = max(solved-loaded, resolution)
	run.TooShort = solved-loaded < resolution
}
