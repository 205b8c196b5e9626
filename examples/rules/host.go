package main

// This file has all that the rules can see of the shop. The interface of the module Host is
// derived from it.

import (
	"errors"
	"reflect"
	"time"
)

// An Order is a record in ML, with an association list for its items.
type Order struct {
	Customer string         `json:"customer" ml:"-"`
	Items    map[string]int `json:"items"`
	Coupon   *string        `json:"coupon"`
	Placed   time.Time      `json:"-"`
}

// A Decision is a variant in ML. Exactly one field is set.
type Decision struct {
	_      struct{} `ml:"variant"`
	Accept *float64 `json:"accept,omitempty"` // the price
	Review bool     `json:"review,omitempty"`
	Reject *string  `json:"reject,omitempty"` // the reason
}

// A Tier is an enumeration in ML, whose constructors String names.
type Tier int

// The tiers of customer.
const (
	Newcomer Tier = iota
	Regular
	Gold
)

func (t Tier) String() string { return [...]string{"newcomer", "regular", "gold"}[t] }

// A Customer is an object in ML, with just these methods.
type Customer interface {
	Tier() Tier
	HasBought(item string) bool
}

type account struct {
	tier   Tier
	bought map[string]bool
}

func (a *account) Tier() Tier                 { return a.tier }
func (a *account) HasBought(item string) bool { return a.bought[item] }

// A coupon is abstract in ML, so the rules can neither read nor make one.
type coupon struct{ percent float64 }

var errNoSuchItem = errors.New("there is no such item")

// A shop stands in for a database. It never changes, so all machines can share it.
type shop struct {
	prices   map[string]float64
	coupons  map[string]*coupon
	accounts map[string]*account
}

func newShop() *shop {
	return &shop{
		prices:  map[string]float64{"tea": 4.5, "pot": 80},
		coupons: map[string]*coupon{"WELCOME": {percent: 20}},
		accounts: map[string]*account{
			"ada":  {tier: Gold, bought: map[string]bool{"pot": true}},
			"alan": {tier: Newcomer},
		},
	}
}

func (s *shop) price(item string) (float64, error) {
	price, found := s.prices[item]
	if !found {
		return 0, errNoSuchItem
	}
	return price, nil
}

func (s *shop) findCoupon(code string) (*coupon, bool) {
	c, found := s.coupons[code]
	return c, found
}

func (c *coupon) apply(price float64) float64 { return price * (100 - c.percent) / 100 }

// host returns the members of the module Host.
func (s *shop) host() map[string]any {
	return map[string]any{
		"order":    reflect.TypeFor[Order](),
		"decision": reflect.TypeFor[Decision](),
		"tier":     reflect.TypeFor[Tier](),
		"customer": reflect.TypeFor[Customer](),

		"review_above": 500.0,
		"price":        s.price,
		"Not_found":    errNoSuchItem,
		"Coupon":       map[string]any{"find": s.findCoupon, "apply": (*coupon).apply},
	}
}
