package family

import (
	"math"

	"github.com/sideflow/sideflow/network"
)

// gains makes every arc lose up to 20% or gain up to 10%. Flow then no longer
// balances, so sources may keep some back and sinks may buy at a penalty.
func gains(d *draft) {
	const penalty = 200_000
	for _, arc := range d.columns[:len(d.columns)-d.sideColumns] {
		arc.entries[1].Coefficient = -d.whole(80, 110) / 100
	}
	for _, v := range d.sources {
		d.rows[v] = network.AtMost(d.rows[v].Upper)
	}
	for _, v := range d.sinks {
		d.addColumn(penalty, unlimited, entry(v, -1))
	}
}

type canal struct {
	to                     int
	cost, width, delivered float64
}

type reservoir struct {
	rain, season, volume, retained, thirst float64
	canals                                 [3]canal
}

func (d *draft) drawReservoir(site, sites int) reservoir {
	r := reservoir{
		rain: d.uniform(0, 100), season: d.uniform(0, 2*math.Pi),
		volume: d.whole(50, 2000), retained: d.whole(985, 999) / 1000, thirst: d.uniform(5, 40),
	}
	for k := range r.canals {
		offset := 1 + d.random.IntN(min(12, sites-1))
		if d.random.IntN(2) == 0 {
			offset = sites - offset
		}
		r.canals[k] = canal{(site + offset) % sites, d.whole(1, 20), d.whole(20, 200), d.whole(90, 99) / 100}
	}
	return r
}

// reservoirs is a water system copied once for each week: a long, thin network with losses.
func reservoirs(fullSites, weeks int) step {
	return func(d *draft) {
		sites := d.scaled(fullSites, 2)
		d.addJunctions(sites * weeks)
		system := make([]reservoir, sites)
		for site := range system {
			system[site] = d.drawReservoir(site, sites)
		}
		// Real data has few decimals, and so should the files.
		around := func(mean, spread, steps float64) float64 {
			return math.Round(mean*d.uniform(1-spread, 1+spread)*steps) / steps
		}
		for v := range sites * weeks {
			week := v / sites
			r := system[v%sites]
			wetness := 1 + math.Sin(r.season+2*math.Pi*float64(week)/52)
			d.rows[v] = network.Supply(around(r.rain*wetness, 0.5, 100))
			for _, c := range r.canals {
				d.addColumn(c.cost, c.width, entry(v, 1), entry(week*sites+c.to, -c.delivered))
			}
			for _, price := range []float64{500, 200, 60} {
				d.addColumn(-around(price, 0.2, 10), around(r.thirst, 0.2, 100), entry(v, 1))
			}
			d.addColumn(0, unlimited, entry(v, 1)) // the spillway
			if week < weeks-1 {
				d.addColumn(0, r.volume, entry(v, 1), entry(v+sites, -r.retained))
			}
		}
	}
}

// machineLoading spreads jobs over machines, where a faster way to do a job costs more.
func machineLoading(machines, fullJobs int) step {
	return func(d *draft) {
		jobs := d.scaled(fullJobs, 4)
		for range machines {
			d.addRow(network.AtMost(math.Round(40 * float64(jobs) / float64(machines))))
		}
		for range jobs {
			job := d.addRow(network.Exactly(1))
			for machine := range machines {
				hours := d.whole(1, 100)
				d.addColumn(d.whole(101, 121)-hours, unlimited, entry(job, 1), entry(machine, hours))
			}
		}
	}
}
