package operations_test

import (
	"flag"
	"fmt"
	"net/http"
	"os"
	"path/filepath"
	"strings"
	"testing"

	"github.com/orderlog/orderlog/cmd/internal/rig"
)

var upgradeFrom = flag.String("upgrade-from", "", "The absolute path of an earlier release's binary, for TestUpgrade.")

const (
	asAPI    = "ORDERLOG_ROLE=api"
	asWorker = "ORDERLOG_ROLE=worker"
	// importedOrders make the rebuild of the read models last some seconds.
	importedOrders = 30_000
)

// TestUpgrade takes a busy shop from an earlier release to this code, as the manual says.
func TestUpgrade(t *testing.T) {
	if *upgradeFrom == "" {
		t.Skip("it needs -upgrade-from")
	}

	t.Run("WithAStop", func(t *testing.T) {
		u := newUpgrade(t, false)
		old := u.start(u.old)
		u.run(old, func() {
			u.retire(old)
			u.old.MustRun("backup", filepath.Join(t.TempDir(), "backup"))
			u.start(u.new)
		})
	})

	t.Run("NodeByNode", func(t *testing.T) {
		u := newUpgrade(t, true)
		first, second, worker := u.start(u.old, asAPI), u.start(u.old, asAPI), u.old.Start(asWorker)
		u.run(first, func() {
			u.old.MustRun("backup", filepath.Join(t.TempDir(), "backup"))
			worker.Stop()
			u.outside.mended.Store(true) // Only a new worker can profit, and the back-off stays short.
			u.migrate()
			rig.Equal(t, "readiness of an old node", first.Get("/readyz").Status, http.StatusServiceUnavailable)
			first.Get("/healthz").OK()
			u.traffic.await("only old nodes on the new schema")
			u.new.Start(asWorker)
			fresh := u.start(u.new, asAPI)
			u.awaitRebuild()
			u.compareReads(first, fresh)
			u.eraseOnOld(first, fresh)
			u.retire(first)
			u.traffic.await("an old and a new node")
			u.start(u.new, asAPI)
			u.retire(second)
		})
	})

	// The manual forbids this, for the sake of the new rules. The old ones must hold even so.
	t.Run("WithOldWorkersLeftRunning", func(t *testing.T) {
		u := newUpgrade(t, false)
		first, second := u.start(u.old), u.start(u.old)
		u.run(first, func() {
			fresh := u.start(u.new)
			u.awaitRebuild()
			u.meetNewEvents(first, fresh)
			u.traffic.await("old nodes behind a new event")
			u.retire(first)
			u.restartOld()
			u.traffic.await("an old and a new node")
			u.retire(second)
		})
	})
}

// An upgrade is one shop's database, with both releases and everything around them.
type upgrade struct {
	t        *testing.T
	old, new *rig.Rig
	// empty is a database that this code made.
	empty *rig.Rig
	// migrate is set where the service's role may not.
	migrate   func()
	outside   *outside
	traffic   *traffic
	templates string
	left      leftovers
}

func newUpgrade(t *testing.T, twoRoles bool) *upgrade {
	u := &upgrade{t: t, outside: newOutside(t), templates: t.TempDir(), empty: rig.New(t)}
	u.empty.MustRun("migrate")
	settings := append(u.outside.settings(), "ORDERLOG_MAIL_TEMPLATES="+u.templates, "ORDERLOG_RETRY_BASE=200ms")
	if twoRoles {
		owner, service, grant := withRoles(t, settings...)
		earlier(owner).MustRun("migrate")
		grant()
		u.new, u.migrate = service, func() { owner.MustRun("migrate"); grant() }
	} else {
		u.new = rig.New(t, settings...)
	}
	u.old = earlier(u.new)
	u.new.Shop.Script(u.outside.answerAsShop)
	u.traffic = &traffic{t: t, key: u.old.NewKey("store"), failures: make(map[string]int)}

	rows := []string{"id,currency,sku,quantity,unit_price"}
	for i := range importedOrders {
		rows = append(rows, fmt.Sprintf("past-%d,GBP,MUG,1,10.00", i))
	}
	file := filepath.Join(t.TempDir(), "past.csv")
	rig.Check(t, os.WriteFile(file, []byte(strings.Join(rows, "\n")), 0o600))
	u.old.MustRun("import", file)
	u.addLanguage()
	return u
}

// earlier returns a rig like r whose program is the earlier release.
func earlier(r *rig.Rig) *rig.Rig {
	old := *r
	old.Program = *upgradeFrom
	return &old
}

// run does the steps of an upgrade under load, and checks what comes of it.
func (u *upgrade) run(old *rig.Node, steps func()) {
	u.left = u.leaveWork(old)
	stop := u.traffic.start()
	defer stop()
	u.traffic.await("the old release")
	steps()
	u.outside.mended.Store(true)
	u.awaitRebuild()
	u.traffic.await("the new release")
	stop()

	node := u.traffic.next()
	u.finishWork(node)
	u.traffic.repeatAll()
	u.new.AwaitQuiet() // The calls that met the outage wait out their back-off.
	rig.Equal(u.t, "dead letters", node.Deliveries("state=dead"), nil)
	u.checkCommands()
	u.checkRefunds()
	u.checkShipping()
	u.checkMailAndWebhooks()
	u.checkForwarded()
	u.new.MustRun("verify")
	rig.Equal(u.t, "requests that failed", u.traffic.failures, nil)
	u.checkNewMail(node)
}

// start starts a node, and gives it traffic.
func (u *upgrade) start(release *rig.Rig, settings ...string) *rig.Node {
	node := release.Start(settings...)
	node.Client = node.Unchecked() // The checks know one release's OpenAPI document.
	u.traffic.add(node)
	return node
}

func (u *upgrade) retire(node *rig.Node) {
	u.traffic.remove(node)
	node.Stop()
}

// awaitRebuild waits until the read models have the versions of a new database's.
func (u *upgrade) awaitRebuild() {
	const versions = "SELECT string_agg(name || version, ' ' ORDER BY name) FROM orderlog.projections"
	before := u.traffic.count()
	rig.Becomes(u.t, "the read models' versions", func() string { return rig.Query[string](u.new, versions) }, rig.Query[string](u.empty, versions))
	u.t.Logf("%d lives while waiting for the rebuild", u.traffic.count()-before)
}

// meetNewEvents gives orders a type of event and a field that 1.0.0 lacks, and then sends a return
// to an old node. That must either understand the order, or fail and leave it to a new node.
func (u *upgrade) meetNewEvents(old, fresh *rig.Node) {
	for _, c := range []struct{ id, route, body, refunded string }{
		{"new-type", "/notes", `{"text": "Gift wrap"}`, "10.00"},
		{"new-field", "/returns", `{"lines": [{"id": "1", "quantity": 1}], "fee": "2.00"}`, "18.00"},
	} {
		path, key := fresh.PlacePaid(rig.Mugs(c.id)), "Idempotency-Key: "+c.id
		fresh.Post(path+"/shipments", "{}").OK()
		fresh.Post(path+c.route, c.body, key+"-first").OK()
		answer := old.Post(path+"/returns", rig.Units(1, 1), key)
		u.t.Logf("an old node answers for the order %s: %d", c.id, answer.Status)
		if answer.Status != http.StatusOK {
			rig.Equal(u.t, "status", answer.Status, http.StatusInternalServerError)
		}
		totals := fresh.Post(path+"/returns", rig.Units(1, 1), key).Order().Totals
		rig.Equal(u.t, "given back for "+c.id, totals.Refunded.Add(totals.RefundOwed).String(), c.refunded)
		fresh.AwaitRefunded(path, c.refunded)
	}
}

// compareReads requires that an old node finds in the new read models what a new one does.
func (u *upgrade) compareReads(old, fresh *rig.Node) {
	for _, path := range []string{"/v1/orders?q=past-12345", "/v1/orders?q=" + deadOrder, "/v1/orders?q=MUG&cursor=" + u.left.cursor} {
		want := rig.List[listed](fresh.Get(path))
		rig.Equal(u.t, path+" finds something", len(want) > 0, true)
		rig.Equal(u.t, path, rig.List[listed](old.Get(path)), want)
	}
}

// eraseOnOld requires that an erasure which an old node cannot finish is finished by its repeat.
func (u *upgrade) eraseOnOld(old, fresh *rig.Node) {
	path := old.Place(rig.Mugs("erased", `"customer": {"name": "Forgotten Buyer"}`))
	position := old.Post(path+"/cancel", "").Position()
	const search = "/v1/orders?q=Forgotten&min_position="
	rig.Eventually(u.t, "the person is found", func() bool { return strings.Contains(fresh.Get(search+position).Body, "Forgotten") })
	answer := old.Post(path+"/erase", "")
	u.t.Logf("an old node answers an erasure: %d %.120s", answer.Status, answer.Body)
	if answer.Status != http.StatusOK {
		fresh.Post(path+"/erase", "").OK()
	}
	rig.Equal(u.t, "orders of the erased person", rig.List[listed](fresh.Get(search+position)), nil)
}

func (u *upgrade) restartOld() {
	node := u.old.Launch([]string{"serve"})
	rig.Equal(u.t, "exit status of an old node that starts", node.Wait(), 1)
	rig.Contains(u.t, node.Log(), "upgrade orderlog")
}
