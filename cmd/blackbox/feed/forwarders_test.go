package feed_test

import (
	"crypto/tls"
	"fmt"
	"path/filepath"
	"strings"
	"testing"
	"time"

	"github.com/go-json-experiment/json"

	"github.com/orderlog/orderlog/cmd/internal/rabbitserver"
	"github.com/orderlog/orderlog/cmd/internal/rig"
	"github.com/orderlog/orderlog/infrastructure/forwarder"
)

func TestBadBrokerSettingsAreNamedAndKeepTheirSecrets(t *testing.T) {
	t.Parallel()
	r := rig.New(t)
	const kafka = "--kafka-brokers=127.0.0.1:0 "
	for flags, want := range map[string]string{
		"--kafka-brokers=user:hunter2@127.0.0.1:0":                      "host:port pairs",
		kafka + "--kafka-compression=zip":                               "the compression must be none, gzip",
		kafka + "--kafka-max-batch-bytes=64":                            "the largest batch must be from 1024",
		kafka + "--kafka-topic=a/b":                                     "the topic must be",
		kafka + "--kafka-username=a --kafka-password=hunter2":           "the SASL mechanism must be",
		kafka + "--kafka-ca-file=main_test.go":                          "holds no PEM certificate",
		"--rabbitmq-url=amqp://a:hunter2%zz@127.0.0.1:0":                "percent-encoded",
		"--rabbitmq-url=amqp://a:hunter2@127.0.0.1:0/?cacertfile=a.pem": "must start with amqps://",
	} {
		out := r.Run(append([]string{"serve"}, strings.Fields(flags)...)...)
		rig.Contains(t, out.Stderr, want)
		rig.Equal(t, "the password shows", strings.Contains(out.Stderr, "hunter2"), false)
	}
	rig.Contains(t, r.Run("forwarders", "set", "kafka", "1").Stderr, "from 0 to the head of the log, which is 0")
	rig.Contains(t, r.MustRun("forwarders"), "There are no forwarders")
}

// statusOf returns what the command shows of a rig's one forwarder.
func statusOf(t *testing.T, r *rig.Rig) forwarder.Status {
	t.Helper()
	var list rig.Page[forwarder.Status]
	rig.Check(t, json.Unmarshal([]byte(r.MustRun("forwarders", "--json")), &list))
	return list.Data[0]
}

// awaitForwarder waits for a condition on that forwarder's row, which is cheaper to ask than the command.
func awaitForwarder(t *testing.T, r *rig.Rig, condition string, args ...any) {
	t.Helper()
	rig.Eventually(t, fmt.Sprint("the forwarder has ", condition, args), func() bool {
		return rig.Query[bool](r, "SELECT "+condition+" FROM orderlog.forwarders", args...)
	})
}

func awaitError(t *testing.T, r *rig.Rig, part string) {
	t.Helper()
	awaitForwarder(t, r, "strpos(last_error, $1) > 0", part)
}

func awaitLeader(t *testing.T, node *rig.Node) {
	t.Helper()
	awaitForwarder(t, node.Rig, "holder LIKE $1", fmt.Sprintf("%%/%d/%%", node.Process().Pid))
}

type cloudEvent struct {
	SpecVersion     string    `json:"specversion"`
	ID              string    `json:"id"`
	Source          string    `json:"source"`
	Type            string    `json:"type"`
	Subject         string    `json:"subject"`
	Time            time.Time `json:"time"`
	DataContentType string    `json:"datacontenttype"`
	PartitionKey    string    `json:"partitionkey"`
	Sequence        string    `json:"sequence"`
	Data            rig.Event `json:"data"`
}

func decodeMessage(t *testing.T, body []byte) (message cloudEvent) {
	t.Helper()
	rig.Check(t, json.Unmarshal(body, &message))
	return message
}

// An identity is one self-signed certificate for 127.0.0.1, which a broker and
// its clients both present and trust.
type identity struct {
	certFile, keyFile string
	config            *tls.Config
}

func newIdentity(t *testing.T) identity {
	dir := t.TempDir()
	id := identity{certFile: filepath.Join(dir, "cert.pem"), keyFile: filepath.Join(dir, "key.pem")}
	trusted := rig.IssueCertificate(t, id.certFile, id.keyFile)
	pair, err := tls.LoadX509KeyPair(id.certFile, id.keyFile)
	rig.Check(t, err)
	id.config = &tls.Config{Certificates: []tls.Certificate{pair}, ClientCAs: trusted, ClientAuth: tls.RequireAndVerifyClientCert}
	return id
}

func freePort(t *testing.T) int {
	port, err := rabbitserver.FreePort()
	rig.Check(t, err)
	return port
}
