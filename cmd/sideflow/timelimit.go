package main

import (
	"context"
	"errors"
	"strconv"
	"time"
)

// timeLimit is a flag that takes a duration, or a bare number of seconds.
type timeLimit struct {
	length time.Duration
	set    bool
}

func (t *timeLimit) Set(text string) error {
	if _, err := strconv.ParseFloat(text, 64); err == nil {
		text += "s"
	}
	length, err := time.ParseDuration(text)
	if err != nil || length < 0 {
		return errors.New("expected a length of time, such as 30s or 5m")
	}
	t.length = length
	t.set = length > 0
	return nil
}

func (t *timeLimit) String() string {
	if !t.set {
		return ""
	}
	return t.length.String()
}

func (*timeLimit) Type() string { return "TIME" }

// apply returns a context that ends at the limit, if there is one.
func (t *timeLimit) apply(ctx context.Context) (context.Context, context.CancelFunc) {
	if !t.set {
		return ctx, func() {}
	}
	return context.WithTimeout(ctx, t.length)
}
