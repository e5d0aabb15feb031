package classroom

import (
	"errors"
	"hash/maphash"
	"net/netip"
	"slices"
	"sync"
	"time"

	"cliquelab/server/internal/store"
)

const (
	// A network may send wrongBurst wrong codes at once, and then one every WrongCodeEvery.
	wrongBurst = 100
	// WrongCodeEvery is the longest wait after TooManyCodes.
	WrongCodeEvery = 2 * time.Second
	// A right code stays exempt on its network for passLife after its last use.
	passLife      = 15 * time.Minute
	passesPerSlot = 16
	gateSlots     = 1024
)

// gate limits the guessing of join codes. A network over its limit is refused right codes too, or
// the refusal would tell them apart. The exception is a code that was just used from that network:
// a hall behind one address gets in however many mistype.
//
// Networks are hashed into a fixed table, so memory is bounded, and so is the rate of all together.
type gate struct {
	seed  maphash.Seed
	slots [gateSlots]slot
}

type slot struct {
	sync.Mutex
	// paid is when the wrong codes so far are paid off, at WrongCodeEvery each.
	paid time.Time
	// passes has the most recently used last.
	passes []pass
}

type pass struct {
	network netip.Addr
	code    string
	used    time.Time
}

func newGate() *gate { return &gate{seed: maphash.MakeSeed()} }

// networkOf takes a whole IPv6 /64 as one, since a single machine may own it.
func networkOf(address netip.Addr) netip.Addr {
	if address = address.Unmap(); address.Is6() {
		return netip.PrefixFrom(address, 64).Masked().Addr()
	}
	return address
}

// try calls look, which reports a wrong code as store.ErrNotFound, unless the network is over its
// limit. Calls from one network take turns, so that guesses in parallel gain nothing.
func (g *gate) try(from netip.Addr, code string, now time.Time, look func() error) error {
	network := networkOf(from)
	s := &g.slots[maphash.Comparable(g.seed, network)%gateSlots]
	s.Lock()
	defer s.Unlock()

	same := func(p pass) bool { return p.network == network && p.code == code }
	s.passes = slices.DeleteFunc(s.passes, func(p pass) bool { return now.Sub(p.used) > passLife })
	if s.paid.Before(now) {
		s.paid = now
	}
	if s.paid.Sub(now) > (wrongBurst-1)*WrongCodeEvery && !slices.ContainsFunc(s.passes, same) {
		return errTooManyCodes
	}
	err := look()
	switch {
	case err == nil:
		s.passes = append(slices.DeleteFunc(s.passes, same), pass{network, code, now})
		s.passes = slices.Delete(s.passes, 0, max(0, len(s.passes)-passesPerSlot))
	case errors.Is(err, store.ErrNotFound):
		s.passes = slices.DeleteFunc(s.passes, same)
		s.paid = s.paid.Add(WrongCodeEvery)
	}
	return err
}
