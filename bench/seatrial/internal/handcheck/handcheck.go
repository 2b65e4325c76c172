// Package handcheck sets the simulator beside hand calculations and the IMO manoeuvring standards.
package handcheck

import (
	"fmt"
	"io"

	"seatrial/internal/sim"
)

// Print tries every ship in calm water and in a gale, and writes a table of each.
func Print(out io.Writer) error {
	fmt.Fprintln(out, "ship        tactical diameter, advance (IMO: <5, <4.5 L)  10/10 overshoot  roll period  heel in 26 m/s abeam (by hand)")
	for _, name := range sim.Fleet() {
		ship, err := sim.NewShip(name)
		if err != nil {
			return fmt.Errorf("try the %s in calm water: %w", name, err)
		}
		circle := turnCircle(*ship)
		fmt.Fprintf(out, "%-11s %.1f, %.1f L (heels %.0f°)   %.0f°   %.1f s (stated %.1f)   %.1f° (%.1f°)\n",
			name, circle.diameterLengths, circle.advanceLengths, circle.heelDeg, zigzagOvershootDeg(*ship),
			rollPeriodS(*ship), ship.RollPeriodS, beamWindHeelDeg(*ship), beamWindHeelByHandDeg(ship))
	}
	for _, angleDeg := range []float64{0, 45, 90, 135, 180} {
		fmt.Fprintf(out, "force 8 at %3.0f°: knots, mean rudder, leeway, yaw and roll (rms)", angleDeg)
		for _, name := range sim.Fleet() {
			gale, err := sailInGale(name, angleDeg)
			if err != nil {
				return fmt.Errorf("try the %s in a gale: %w", name, err)
			}
			fmt.Fprintf(out, " | %4.1f %3.0f %2.0f %.1f %.1f", gale.speedKn, gale.rudderDeg, gale.leewayDeg, gale.yawRMSDeg, gale.rollRMSDeg)
		}
		fmt.Fprintln(out)
	}
	return nil
}
