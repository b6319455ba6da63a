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
			u.meetNewEvent(first, fresh)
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
	// migrate is set where the service's role may not.
	migrate   func()
	outside   *outside
	traffic   *traffic
	templates string
	left      leftovers
}

func newUpgrade(t *testing.T, twoRoles bool) *upgrade {
	u := &upgrade{t: t, outside: newOutside(t), templates: t.TempDir()}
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
	u.new.AwaitQuiet()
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
	before, empty := u.traffic.count(), rig.New(u.t)
	empty.MustRun("migrate")
	rig.Becomes(u.t, "the read models' versions", func() string { return rig.Query[string](u.new, versions) }, rig.Query[string](empty, versions))
	u.t.Logf("%d lives while waiting for the rebuild", u.traffic.count()-before)
}

// meetNewEvent gives an order an event that 1.0.0 lacks, and then sends its cancellation to
// an old node. That must either understand the order, or fail and leave it to a new node.
func (u *upgrade) meetNewEvent(old, fresh *rig.Node) {
	const key = "Idempotency-Key: cancel-noted"
	path := fresh.PlacePaid(orderInOwnLanguage("noted"))
	fresh.Post(path+"/notes", `{"text": "Gift wrap"}`, "Idempotency-Key: note").OK()
	answer := old.Post(path+"/cancel", "", key)
	u.t.Logf("an old node answers for an order with a new event: %d %s", answer.Status, answer.Body)
	if answer.Status != http.StatusOK {
		rig.Equal(u.t, "status", answer.Status, http.StatusInternalServerError)
		rig.Equal(u.t, "events", fresh.EventTypes(path), []string{"OrderPlaced", "PaymentReceived", "NoteAdded"})
	}
	fresh.Post(path+"/cancel", "", key).OK()
	fresh.AwaitRefunded(path, "30.00")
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
