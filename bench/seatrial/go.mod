// The simulator is a module of its own, so that it cannot share code, or a mistake,
// with the program that it judges.
module seatrial

go 1.26.0
