package main

import (
	"fmt"
	"io"
	"net/http"
	"net/http/httptest"
	"os"
	"path/filepath"
	"strings"
	"sync"
	"testing"
	"time"
)

// roomy limits are reached only by rules that never end.
var roomy = limits{machines: 3, heap: 4 << 20, steps: 3_000_000, decide: time.Minute, reload: time.Minute}

// A rig is a server on loopback, with its rules in a temporary folder.
type rig struct {
	t      *testing.T
	folder string
	server *server
	http   *httptest.Server
}

func newRig(t *testing.T, rules string, l limits) *rig {
	r := &rig{t: t, folder: t.TempDir()}
	r.write(rules)
	root, err := os.OpenRoot(r.folder)
	if err != nil {
		t.Fatal(err)
	}
	r.server, err = newServer(t.Context(), root.FS(), l)
	if err != nil {
		t.Fatal(err)
	}
	r.http = httptest.NewServer(r.server.handler())
	t.Cleanup(func() {
		r.http.Close()
		r.server.current.Load().retire()
		_ = root.Close()
	})
	return r
}

func (r *rig) write(rules string) {
	if err := os.WriteFile(filepath.Join(r.folder, "rules.ml"), []byte(rules), 0o600); err != nil {
		r.t.Fatal(err)
	}
}

// ask returns the status and the body of the reply.
func (r *rig) ask(method, path, body string) string {
	request, err := http.NewRequestWithContext(r.t.Context(), method, r.http.URL+path, strings.NewReader(body))
	if err != nil {
		return err.Error()
	}
	reply, err := r.http.Client().Do(request)
	if err != nil {
		return err.Error()
	}
	defer func() { _ = reply.Body.Close() }()
	text, err := io.ReadAll(reply.Body)
	if err != nil {
		return err.Error()
	}
	return strings.TrimSpace(fmt.Sprint(reply.StatusCode, " ", string(text)))
}

func (r *rig) order(item string) string {
	return r.ask("POST", "/decide", `{"customer": "ada", "items": {"`+item+`": 1}}`)
}

func (r *rig) reload(rules string) string {
	r.write(rules)
	return r.ask("POST", "/reload", "")
}

func (r *rig) expect(got, want string) {
	r.t.Helper()
	if !strings.Contains(got, want) {
		r.t.Errorf("got %s\nwant: %s", got, want)
	}
}

func accepting(price int) string { return fmt.Sprintf("let decide _ _ = Host.Accept %d.", price) }

func TestTheShopsRules(t *testing.T) {
	rules, err := os.ReadFile("shop/rules.ml")
	if err != nil {
		t.Fatal(err)
	}
	r := newRig(t, string(rules), roomy)
	for order, want := range map[string]string{
		`{"customer": "alan", "items": {"tea": 2, "pot": 1}}`:           `200 {"accept":89}`,
		`{"customer": "ada", "items": {"pot": 1}}`:                      `200 {"accept":72}`,
		`{"customer": "ada", "items": {"tea": 2}, "coupon": "WELCOME"}`: `200 {"accept":7.2}`,
		`{"customer": "ada", "items": {"tea": 2}, "coupon": "MINE"}`:    `200 {"reject":"the coupon is not valid"}`,
		`{"customer": "alan", "items": {"pot": 10}}`:                    `200 {"review":true}`,
		`{"customer": "alan", "items": {"cup": 1}}`:                     `200 {"reject":"we do not sell cup"}`,
		`{"customer": "eve"}`:                                           "404",
		`{"customer": `:                                                 "400",
		`{"customer": "` + strings.Repeat("a", maxBody) + `"}`:          "400 http: request body too large",
	} {
		r.expect(r.ask("POST", "/decide", order), want)
	}
	r.expect(r.ask("GET", "/host.mli", ""), "type decision = Accept of float | Review | Reject of string")
}

func TestBadRulesLeaveTheOldOnes(t *testing.T) {
	r := newRig(t, accepting(1), roomy)
	for rules, want := range map[string]string{
		"let decide _ _ = Host.Accept 1":                   "rules.ml",
		"let other = 1":                                    `no value "decide"`,
		"let decide _ _ = 1":                               "does not match the ML type int",
		"let decide c _ = c#delete; Host.Review":           "class type of Host",
		accepting(2) + " let () = failwith \"at start\"":   "at start",
		accepting(2) + " let () = while true do () done":   "step limit",
		accepting(2) + " let _ = open_in \"rules.ml\"":     "Sys_error",
		accepting(2) + " let _ = Bytes.create 100_000_000": "heap limit",
	} {
		reply := r.reload(rules)
		r.expect(reply, "422 the old rules stay")
		r.expect(reply, want)
		r.expect(r.order("tea"), `200 {"accept":1}`)
	}
	r.expect(r.reload(accepting(3)), "204")
	r.expect(r.order("tea"), `200 {"accept":3}`)
}

// The count shows whether a machine has been replaced.
const misbehaving = `
let count = ref 0.
let rec spin () = spin ()
let rec grow l = grow (Bytes.create 1000 :: l)
let decide _ order =
  count := !count +. 1.;
  match fst (List.hd order.Host.items) with
  | "spin" -> (try spin () with _ -> Host.Review)
  | "grow" -> (try grow [] with _ -> Host.Review)
  | "exit" -> exit 0
  | "forge" -> Obj.magic 77
  | "raise" -> failwith "oops"
  | "nan" -> Accept nan
  | _ -> Accept !count`

func TestRulesThatMisbehaveFailOnlyTheirRequest(t *testing.T) {
	r := newRig(t, misbehaving, roomy)
	r.expect(r.order("raise"), `500 the rules failed: exception Failure("oops")`)
	r.expect(r.order("nan"), "500")
	r.expect(r.order("tea"), `200 {"accept":3}`)
	for item, want := range map[string]string{"spin": "step limit", "grow": "heap limit", "exit": "exited", "forge": "Host.decision"} {
		reply := r.order(item)
		r.expect(reply, "500 the rules failed")
		r.expect(reply, want)
		r.expect(r.order("tea"), `200 {"accept":1}`)
	}
}

func TestDeadlines(t *testing.T) {
	hasty := roomy
	hasty.steps = 0
	hasty.decide = 10 * time.Millisecond
	r := newRig(t, misbehaving, hasty)
	r.expect(r.order("spin"), "503")

	for range hasty.machines {
		r.server.running <- struct{}{}
	}
	r.expect(r.order("tea"), "503")

	r.server.limits.reload = 0
	r.expect(r.reload(accepting(1)), "422 the old rules stay: context deadline exceeded")
}

func TestReloadingDropsNoRequest(t *testing.T) {
	const clients, versions = 6, 8
	r := newRig(t, accepting(0), roomy)
	var running sync.WaitGroup
	for range clients {
		running.Go(func() {
			for seen := 0; seen < versions && !t.Failed(); {
				reply := r.order("tea")
				var version int
				_, err := fmt.Sscanf(reply, `200 {"accept":%d}`, &version)
				if err != nil || version < seen {
					t.Errorf("after version %d comes %s", seen, reply)
				}
				seen = version
			}
		})
	}
	var replaced []*pool
	for version := 1; version <= versions; version++ {
		replaced = append(replaced, r.server.current.Load())
		r.expect(r.reload("let decide = ("), "422")
		r.expect(r.reload(accepting(version)), "204")
	}
	running.Wait()
	r.http.Close()
	for _, old := range replaced {
		if len(old.idle) > 0 {
			t.Errorf("a pool that was replaced keeps %d machines", len(old.idle))
		}
	}
	if kept := len(r.server.current.Load().idle); kept > roomy.machines {
		t.Errorf("the pool has %d machines, and at most %d may run", kept, roomy.machines)
	}
}
