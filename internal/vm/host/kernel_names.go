//go:build linux || darwin

package host

import (
	"context"
	"net"
	"net/netip"
	"os"
	"strings"

	"golang.org/x/sys/unix"
)

// nameCalls look up users, hosts and the like. A name that is unknown gives no results.
var nameCalls = []posixCall{
	{"database", observes, kernelDatabase},           // which of databases -> its text
	{"host_addresses", changes, kernelHostAddresses}, // name -> addresses
	{"host_names", changes, kernelHostNames},         // address -> names
}

func kernelDatabase(_ *System, x *exchange) error {
	path, err := choose(x.int(0), "/etc/passwd", "/etc/group", "/etc/hosts", "/etc/protocols", "/etc/services")
	if err != nil {
		return err
	}
	text, _ := os.ReadFile(path) // a missing database is an empty one
	x.giveTexts(string(text))
	return nil
}

// resolve runs a query, which a cancellation abandons.
func (s *System) resolve(x *exchange, query func(context.Context) []string) error {
	texts, err := s.awaitJob(x.request.Name+" "+x.text(0), untilCancelled, func() (*job, error) {
		ctx, cancel := context.WithCancel(context.Background())
		work := func() (any, error) {
			defer cancel()
			return query(ctx), nil
		}
		return newJob(work, func(*job) { cancel() }), nil
	})
	if err == nil {
		x.giveTexts(texts.([]string)...)
	}
	return err
}

func kernelHostAddresses(s *System, x *exchange) error {
	name := x.text(0)
	return s.resolve(x, func(ctx context.Context) (texts []string) {
		addresses, _ := net.DefaultResolver.LookupNetIP(ctx, "ip", name)
		for _, address := range addresses {
			texts = append(texts, string(address.Unmap().AsSlice()))
		}
		return texts
	})
}

func kernelHostNames(s *System, x *exchange) error {
	address, ok := netip.AddrFromSlice([]byte(x.text(0)))
	if !ok {
		return unix.EINVAL
	}
	return s.resolve(x, func(ctx context.Context) []string {
		names, _ := net.DefaultResolver.LookupAddr(ctx, address.String())
		for i, name := range names {
			names[i] = strings.TrimSuffix(name, ".")
		}
		return names
	})
}
