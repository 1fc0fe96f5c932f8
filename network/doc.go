// Package network holds a model: a linear program that is mostly a network.
//
// A model's rows are nodes and side rows, and its columns are arcs and side
// columns. An arc takes x from its tail and delivers gain·x to its head; its
// cost and bounds apply to x. A node limits its outflow minus its inflow, so a
// demand is a negative supply. A side row limits any weighted sum of columns,
// such as a budget, and a side column meets any number of nodes, such as a
// process with several products.
//
// A column may have to be [Whole], and an arc or a node may have a [FixedCost].
//
// Make a [Model] with a [Builder], or read one from a file. Any linear program
// is a model: [Model.Structure] finds the network in it.
package network
