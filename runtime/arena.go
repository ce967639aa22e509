package runtime

// The heap's range of addresses is reserved at the start where that costs nothing. Elsewhere it grows
// into the room after arenaHint, which is far from where the kernel puts other mappings.

// arenaReserved is constant after start-up.
var arenaReserved bool

// claimArena returns the range that the heap may grow in.
func claimArena() (base, size uintptr) {
	if !reservesArena && reserveAt(arenaHint, arenaStep) {
		return arenaHint, largestArena
	}
	arenaReserved = true
	// A limit on address space may refuse the largest arena.
	for size := uintptr(largestArena); size >= 16*arenaStep; size /= 2 {
		if address, err := sysMmap(arenaHint, size, _PROT_NONE, reservedMapping); err == 0 {
			return alignUp(address, arenaStep), size - arenaStep
		}
	}
	fatal("cannot reserve address space for the heap")
	return 0, 0
}

func reserveAt(start, size uintptr) bool {
	address, err := sysMmap(start, size, _PROT_NONE, reservedMapping)
	if err == 0 && address != start {
		sysMunmap(address, size)
	}
	return address == start
}

// mapArena makes the next part of the arena usable. A step beyond that is always reserved.
func mapArena(start, size uintptr) bool {
	if !arenaReserved && !reserveAt(start+arenaStep, size) {
		return false
	}
	_, err := sysMmap(start, size, _PROT_READ|_PROT_WRITE, _MAP_PRIVATE|_MAP_ANON|_MAP_FIXED)
	return err == 0
}
