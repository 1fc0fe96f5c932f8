\ A dry day in a valley: the model that examples/water builds in Go.
\ Each variable is the megalitres that a route takes in; canals deliver less.
\ The row "power" is a side row, and the treatment works a side column.
Minimize
 cost: high_canal + 2 town_main + 0.5 farm_canal + low_canal + 12 tankers
       + 2 lift + 3 borehole + 3 works
Subject To
 \ Each node limits its outflow minus its inflow.
 high_lake: high_canal <= 60
 low_lake:  low_canal + lift + 0.8 works <= 90
 wells:     tankers + borehole + 0.2 works <= 40
 junction:  town_main + farm_canal - 0.9 high_canal - lift = 0
 town:      - 0.95 town_main - tankers - borehole - 0.6 works = -60
 farms:     - 0.7 farm_canal - 0.6 low_canal - 0.3 works = -50
 \ The pumps share ten megawatt-hours.
 power:     0.3 lift + 0.5 borehole + 0.1 works <= 10
Bounds
 low_canal <= 40
 works <= 25
End
