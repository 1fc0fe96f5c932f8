package solution

import (
	"errors"
	"fmt"
	"math"

	"github.com/sideflow/sideflow/internal/lp"
	"github.com/sideflow/sideflow/internal/lp/miss"
	"github.com/sideflow/sideflow/internal/verify"
	"github.com/sideflow/sideflow/network"
)

// shortages lists the rows that an infeasible model's partial flow misses.
func (o *output) shortages(p *lp.Problem, s *network.Solution) {
	if s.Status != network.Infeasible || s.Values == nil {
		return
	}
	_, amounts := miss.Measure(p, s.Values)
	o.add(",\n  \"shortages\": [")
	separator := ""
	for i, amount := range amounts {
		if amount != 0 && o.emit() {
			o.add(separator + "\n    {\"name\": ")
			o.jsonName(&p.RowNames, i)
			o.add(`, "amount": `)
			o.jsonNumber(amount)
			o.add("}")
			separator = ","
		}
	}
	o.add("\n  ]")
}

func (d *reader) readShortages() error {
	d.shortages = make([]float64, d.rows.count)
	return d.readEach('[', func() error {
		var shortage struct {
			Name   string  `json:"name"`
			Amount float64 `json:"amount"`
		}
		if err := d.json.Decode(&shortage); err != nil {
			return err
		}
		i, err := d.rows.find(shortage.Name, 0)
		if err != nil {
			return err
		}
		if d.shortages[i] != 0 {
			return fmt.Errorf("the shortage of %.60q is given twice", shortage.Name)
		}
		d.shortages[i] = shortage.Amount
		return nil
	})
}

// matchShortages refuses shortages that are not those of the flow. A Solution
// does not carry them, so no later check could.
func (d *reader) matchShortages(p *lp.Problem) error {
	if d.shortages == nil {
		return nil
	}
	if d.s.Values == nil {
		return errors.New("the solution has shortages but no flow")
	}
	activities, amounts := miss.Measure(p, d.s.Values)
	for i, stated := range d.shortages {
		if !(math.Abs(stated-amounts[i]) <= verify.Tolerance*max(1, amounts[i], math.Abs(activities[i]))) {
			return fmt.Errorf("row %s is given the shortage %.12g but the values make it %.12g", p.RowName(i), stated, amounts[i])
		}
	}
	return nil
}
