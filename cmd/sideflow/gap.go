package main

import (
	"errors"
	"math"
	"strconv"

	"github.com/spf13/cobra"

	"github.com/sideflow/sideflow/solver"
)

// gap is a flag that holds [solver.Options.Gap], so it is zero until it is set.
type gap float64

func (g *gap) addFlag(cmd *cobra.Command) {
	cmd.Flags().Var(g, "gap", "accept a whole plan within this share of the best; 0 asks for the best (default 1e-4)")
}

func (g *gap) Set(text string) error {
	share, err := strconv.ParseFloat(text, 64)
	if err != nil || math.IsNaN(share) || math.IsInf(share, 0) || share < 0 {
		return errors.New("expected a share from 0 up, such as 0.01 for 1%")
	}
	*g = gap(share)
	if share == 0 {
		*g = solver.NoGap
	}
	return nil
}

func (g *gap) String() string {
	if *g == 0 {
		return ""
	}
	return formatNumber(max(0, float64(*g)), 6)
}

func (*gap) Type() string { return "SHARE" }
