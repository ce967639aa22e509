// Nbody follows the Sun and two planets for a century, and shows that their energy is conserved.
package main

import (
	"fmt"
	"math"
)

// Units are astronomical units, years and solar masses.
const (
	gravity      = 4 * math.Pi * math.Pi
	years        = 100
	stepsPerYear = 100_000
)

type vector struct{ x, y, z float64 }

func (a vector) plus(b vector) vector   { return vector{a.x + b.x, a.y + b.y, a.z + b.z} }
func (a vector) minus(b vector) vector  { return a.plus(b.times(-1)) }
func (a vector) times(k float64) vector { return vector{a.x * k, a.y * k, a.z * k} }
func (a vector) length() float64        { return math.Sqrt(a.x*a.x + a.y*a.y + a.z*a.z) }

type body struct {
	name               string
	mass               float64
	position, velocity vector
}

// planet returns a body on a circular orbit around the Sun.
func planet(name string, mass, radius float64) body {
	return body{name, mass, vector{x: radius}, vector{y: math.Sqrt(gravity / radius)}}
}

func advance(bodies []body, dt float64) {
	for i := range bodies {
		a := &bodies[i]
		for j := i + 1; j < len(bodies); j++ {
			b := &bodies[j]
			offset := b.position.minus(a.position)
			distance := offset.length()
			pull := offset.times(gravity * dt / (distance * distance * distance))
			a.velocity = a.velocity.plus(pull.times(b.mass))
			b.velocity = b.velocity.minus(pull.times(a.mass))
		}
		a.position = a.position.plus(a.velocity.times(dt))
	}
}

func energy(bodies []body) (total float64) {
	for i, a := range bodies {
		speed := a.velocity.length()
		total += a.mass * speed * speed / 2
		for _, b := range bodies[i+1:] {
			total -= gravity * a.mass * b.mass / a.position.minus(b.position).length()
		}
	}
	return total
}

func main() {
	bodies := []body{{name: "Sun", mass: 1}, planet("Earth", 3.0e-6, 1), planet("Jupiter", 9.5e-4, 5.2)}
	fmt.Printf("energy at the start: %.9f\n", energy(bodies))
	for range years * stepsPerYear {
		advance(bodies, 1.0/stepsPerYear)
	}
	fmt.Printf("after %d years:     %.9f\n", years, energy(bodies))
	for _, b := range bodies[1:] {
		fmt.Printf("%-7s is %.3f AU from the Sun\n", b.name, b.position.minus(bodies[0].position).length())
	}
}
