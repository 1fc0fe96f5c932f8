package mps_test

import (
	"fmt"
	"log"
	"os"
	"strings"

	"github.com/sideflow/sideflow/encoding/mps"
)

func Example() {
	const fixed = `NAME          SHIP
ROWS
 N  COST
 G  NEW YORK
COLUMNS
    ROAD      COST               2.5   NEW YORK            1.
RHS
              NEW YORK           10.
ENDATA`
	opts := mps.Options{Warn: func(warning string) { fmt.Println(warning) }}
	m, err := mps.Read(strings.NewReader(fixed), opts)
	if err != nil {
		log.Fatal(err)
	}
	if err := mps.Write(os.Stdout, m, opts); err != nil {
		log.Fatal(err)
	}
	// Output:
	// replaced 1 of the row names, which MPS cannot hold: "NEW YORK" is now "NEW_YORK"
	// NAME SHIP FREE
	// ROWS
	//  N COST
	//  G NEW_YORK
	// COLUMNS
	//  ROAD COST 2.5
	//  ROAD NEW_YORK 1
	// RHS
	//  RHS NEW_YORK 10
	// ENDATA
}
